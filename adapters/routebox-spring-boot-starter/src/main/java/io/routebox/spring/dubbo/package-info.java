/** Shows the Dubbo adapter in Actuator. */
@NullMarked
package io.routebox.spring.dubbo;

import org.jspecify.annotations.NullMarked;
