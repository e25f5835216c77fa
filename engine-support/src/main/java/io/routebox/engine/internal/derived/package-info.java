/**
 * Derived reads: small pure expressions over a call, on which cached decisions are keyed. This
 * package is no API.
 */
@NullMarked
package io.routebox.engine.internal.derived;

import org.jspecify.annotations.NullMarked;
