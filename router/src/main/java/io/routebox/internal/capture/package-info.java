/** Writes a sample of calls to a local file. This is no API. */
@NullMarked
package io.routebox.internal.capture;

import org.jspecify.annotations.NullMarked;
