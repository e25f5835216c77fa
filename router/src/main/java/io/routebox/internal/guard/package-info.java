/** Protects the consumer from rules: quarantine, slots, rates and threads. No API. */
@NullMarked
package io.routebox.internal.guard;

import org.jspecify.annotations.NullMarked;
