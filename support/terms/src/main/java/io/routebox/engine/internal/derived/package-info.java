/**
 * Derived reads: small pure computations over a call, on which cached decisions are keyed. Start at
 * {@link io.routebox.engine.internal.derived.Requests}. This package is no API.
 */
@NullMarked
package io.routebox.engine.internal.derived;

import org.jspecify.annotations.NullMarked;
