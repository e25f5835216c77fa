package io.routebox.engine.ruby.library;

import org.jruby.RubyModule;

/** The names that the engine's packages have to agree on. */
public final class Language {
  /** The rules' type, and the catalog's name. */
  public static final String NAME = "ruby";

  /** The method that holds a script's top-level statements. */
  public static final String MAIN = "__main";

  private Language() {}

  /** The constant that an allowlist's name stands for. The prelude defines Java's classes. */
  public static String constantOf(String name) {
    return name.contains(".") ? "J_" + name.replace('.', '_') : name;
  }

  /** The allowlist's name for a module. */
  public static String nameOf(RubyModule module) {
    String name = module.getName();
    return name.startsWith("J_") ? name.substring(2).replace('_', '.') : name;
  }
}
