/** Runs a sample rule, so that no call waits for an engine to load. It is no API. */
@NullMarked
package io.routebox.engine.internal.warmup;

import org.jspecify.annotations.NullMarked;
