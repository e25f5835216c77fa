/** Routes the calls of Spring Cloud LoadBalancer. */
@NullMarked
package io.routebox.spring.cloud;

import org.jspecify.annotations.NullMarked;
