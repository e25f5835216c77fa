/** Examples, which {@code examples/run} starts. Their servers and clients stay on loopback. */
@NullMarked
package io.routebox.examples;

import org.jspecify.annotations.NullMarked;
