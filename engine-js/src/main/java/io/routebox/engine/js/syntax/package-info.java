/**
 * Parses a script, checks it against the allowlist, and rewrites it: what is refused at load. No
 * API.
 */
@NullMarked
package io.routebox.engine.js.syntax;

import org.jspecify.annotations.NullMarked;
