package io.routebox.engine.js.library;

/** What all of the engine's packages call the language. */
public final class Language {
  /** The rules' type, and the catalog's name. */
  public static final String NAME = "javascript";

  private Language() {}
}
