/** Places in a script's text. No API. */
@NullMarked
package io.routebox.engine.internal.source;

import org.jspecify.annotations.NullMarked;
