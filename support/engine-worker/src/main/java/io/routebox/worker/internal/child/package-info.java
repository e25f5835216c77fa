/** The worker's end. No API. */
@NullMarked
package io.routebox.worker.internal.child;

import org.jspecify.annotations.NullMarked;
