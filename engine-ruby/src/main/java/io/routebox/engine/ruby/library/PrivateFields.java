package io.routebox.engine.ruby.library;

import java.lang.reflect.Field;

/** The few private fields of JRuby 9.4 that the sandbox needs. */
public final class PrivateFields {
  private PrivateFields() {}

  public static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("Routebox cannot confine this version of JRuby; use 9.4", e);
    }
  }
}
