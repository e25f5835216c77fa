package io.routebox.engine.ruby.library;

/** The names that the engine's packages have to agree on. */
public final class Language {
  /** The rules' type, and the catalog's name. */
  public static final String NAME = "ruby";

  /** The method that holds a script's top-level statements. */
  public static final String MAIN = "__main";

  private Language() {}

  /** Whether an entry or a path is one of Java's, which the shared library answers. */
  public static boolean isJavas(String name) {
    return !name.isEmpty() && Character.isLowerCase(name.charAt(0));
  }
}
