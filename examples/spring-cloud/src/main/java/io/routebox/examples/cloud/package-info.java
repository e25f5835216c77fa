/** Examples on Spring Cloud. */
@NullMarked
package io.routebox.examples.cloud;

import org.jspecify.annotations.NullMarked;
