package io.routebox.engine.ruby;

import java.lang.reflect.Field;

/** The few private fields of JRuby 9.4 that the sandbox needs. */
final class Internals {
  private Internals() {}

  static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("Routebox cannot confine this version of JRuby; use 9.4", e);
    }
  }
}
