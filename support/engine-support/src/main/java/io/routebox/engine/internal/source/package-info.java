/** Places in a script's text, and the texts that ship with an engine. No API. */
@NullMarked
package io.routebox.engine.internal.source;

import org.jspecify.annotations.NullMarked;
