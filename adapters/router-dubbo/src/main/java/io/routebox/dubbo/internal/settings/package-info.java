/** Reads what the consumer itself has set. This package is no API. */
@NullMarked
package io.routebox.dubbo.internal.settings;

import org.jspecify.annotations.NullMarked;
