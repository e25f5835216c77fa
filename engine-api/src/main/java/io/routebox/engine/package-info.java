/**
 * What a script engine implements, and the read-only views through which every rule sees a call.
 */
@NullMarked
package io.routebox.engine;

import org.jspecify.annotations.NullMarked;
