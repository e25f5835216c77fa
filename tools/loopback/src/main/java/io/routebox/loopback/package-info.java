/** Keeps the tests and the examples off every real network interface. No API. */
@NullMarked
package io.routebox.loopback;

import org.jspecify.annotations.NullMarked;
