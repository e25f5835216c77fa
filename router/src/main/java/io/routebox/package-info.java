/** Routes calls through rules. Start at {@link io.routebox.Routebox}. */
@NullMarked
package io.routebox;

import org.jspecify.annotations.NullMarked;
