/** Meters runs, and watches them. No API. */
@NullMarked
package io.routebox.policy.internal.meter;

import org.jspecify.annotations.NullMarked;
