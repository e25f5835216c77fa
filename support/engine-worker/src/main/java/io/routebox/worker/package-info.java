/**
 * Process isolation. A policy turns it on with {@code isolation: process}; applications call none
 * of it.
 */
@NullMarked
package io.routebox.worker;

import org.jspecify.annotations.NullMarked;
