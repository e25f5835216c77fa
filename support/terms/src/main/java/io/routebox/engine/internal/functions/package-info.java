/** Pure functions that rules need, over plain values. No API. */
@NullMarked
package io.routebox.engine.internal.functions;

import org.jspecify.annotations.NullMarked;
