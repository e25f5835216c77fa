/** The frames between a consumer and a worker. No API. */
@NullMarked
package io.routebox.worker.internal.protocol;

import org.jspecify.annotations.NullMarked;
