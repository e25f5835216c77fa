/** Routebox's meters for Micrometer. */
@NullMarked
package io.routebox.micrometer;

import org.jspecify.annotations.NullMarked;
