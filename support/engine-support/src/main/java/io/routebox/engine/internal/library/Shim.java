package io.routebox.engine.internal.library;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a static method as one overload of some entries whose real method reads the host, or cannot
 * be priced. An instance's member gets its receiver first. An overload that has no such method is
 * denied.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Shim {
  /** Each as {@code SimpleName.member}. */
  String[] value();
}
