/** Finds the derived reads in a script of any language. This package is no API. */
@NullMarked
package io.routebox.engine.internal.lift;

import org.jspecify.annotations.NullMarked;
