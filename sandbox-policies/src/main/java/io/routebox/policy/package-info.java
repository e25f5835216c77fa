/** Policies, which say what rules may do and spend, and the metering that enforces their limits. */
@NullMarked
package io.routebox.policy;

import org.jspecify.annotations.NullMarked;
