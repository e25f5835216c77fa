/** Confines a script and runs it: what stops one that got past the checks at load. No API. */
@NullMarked
package io.routebox.engine.js.runtime;

import org.jspecify.annotations.NullMarked;
