/**
 * Finds the derived reads in a script of any language, and plans its lifted form. Start at {@link
 * io.routebox.engine.internal.lift.Plan}. This package is no API.
 */
@NullMarked
package io.routebox.engine.internal.lift;

import org.jspecify.annotations.NullMarked;
