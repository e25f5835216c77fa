/** Has the kernel confine a worker before its JVM starts. No API. */
@NullMarked
package io.routebox.worker.internal.confinement;

import org.jspecify.annotations.NullMarked;
