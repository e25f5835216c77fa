/**
 * JavaScript on GraalJS. A script is parsed here, checked against the allowlist and written out
 * again with its counters; that text runs among built-ins that are cut down to the allowlist and
 * frozen.
 */
@NullMarked
package io.routebox.engine.js;

import org.jspecify.annotations.NullMarked;
