package io.routebox.engine.groovy.library;

import java.util.regex.Pattern;

/** The names that the engine's packages have to agree on. */
public final class Language {
  /** The rules' type, and the catalog's name. */
  public static final String NAME = "groovy";

  public static final String SCRIPT_CLASS = "Rule";
  public static final String FILE = SCRIPT_CLASS + ".groovy";

  // The calls that syntax is lowered to. No script can write these as plain names, and they give
  // nothing to one that computes them.
  public static final String INTERPOLATE = "<interpolate>";
  public static final String ASSERTION_FAILED = "<assertion failed>";
  public static final String NUMBER = "<number>";
  public static final String REQUEST = "<request>";
  public static final String FIELD = "<field>";

  private static final Pattern FOREIGN =
      Pattern.compile(
          "this|super|owner|delegate|thisObject|directive|resolveStrategy|binding|metaClass|class|properties|out|java|javax|jdk|sun|org|com|groovy|\\p{Lu}.*");

  private Language() {}

  /**
   * Whether an unknown name looks like an attempt to reach the host. It is then reported as denied,
   * and any other as a typing mistake.
   */
  public static boolean isForeignName(String name) {
    return FOREIGN.matcher(name).matches();
  }
}
