/** Decides calls, and caches the decisions. No API. */
@NullMarked
package io.routebox.internal.decide;

import org.jspecify.annotations.NullMarked;
