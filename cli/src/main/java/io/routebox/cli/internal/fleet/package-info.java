/** Asks what a fleet of consumers holds, and judges it. This is no API. */
@NullMarked
package io.routebox.cli.internal.fleet;

import org.jspecify.annotations.NullMarked;
