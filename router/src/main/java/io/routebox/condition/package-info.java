/** Condition rules: {@code when => then}. */
@NullMarked
package io.routebox.condition;

import org.jspecify.annotations.NullMarked;
