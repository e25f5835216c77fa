package io.routebox.engine.internal.library;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a shim: a static method that runs in place of a JDK method which reads the host, or cannot
 * be priced. The shim of an instance method takes the receiver first. An overload of such an entry
 * that has no shim is denied.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Shim {
  /** Each as {@code SimpleName.member}. */
  String[] value();
}
