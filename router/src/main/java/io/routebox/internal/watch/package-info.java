/**
 * What a router keeps an eye on beside its calls: counts, shadows and approvals. This package is no
 * API.
 */
@NullMarked
package io.routebox.internal.watch;

import org.jspecify.annotations.NullMarked;
