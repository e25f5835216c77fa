/** Tells the log and the listeners. No API. */
@NullMarked
package io.routebox.internal.audit;

import org.jspecify.annotations.NullMarked;
