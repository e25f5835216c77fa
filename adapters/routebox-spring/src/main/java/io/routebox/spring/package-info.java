/** Wires Routebox into a Spring Boot consumer. */
@NullMarked
package io.routebox.spring;

import org.jspecify.annotations.NullMarked;
