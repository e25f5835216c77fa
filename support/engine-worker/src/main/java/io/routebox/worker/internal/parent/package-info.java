/** The consumer's end: starts workers, asks them and kills them. No API. */
@NullMarked
package io.routebox.worker.internal.parent;

import org.jspecify.annotations.NullMarked;
