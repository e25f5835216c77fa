package io.routebox.engine.groovy.runtime;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.groovy.library.CatalogMembers;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.library.ScriptBody;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Holds one script's classes, which go when it does. It shows them only what they were confined to.
 */
public final class RuleLoader extends ClassLoader {
  private final Map<String, byte[]> classes;
  private final CatalogMembers members;
  private final Map<Class<?>, ScriptMethods> functions = new ConcurrentHashMap<>();

  public RuleLoader(Map<String, byte[]> classes, CatalogMembers members) {
    super(ScriptBody.class.getClassLoader());
    this.classes = classes;
    this.members = members;
  }

  CatalogMembers members() {
    return members;
  }

  /** Defines and verifies every class now, so that no call has to. */
  public Class<?> script() {
    List<Class<?>> defined =
        classes.entrySet().stream()
            .<Class<?>>map(
                entry -> defineClass(entry.getKey(), entry.getValue(), 0, entry.getValue().length))
            .toList();
    classes.clear();
    defined.forEach(type -> functions.put(type, new ScriptMethods(type)));
    return requireNonNull(findLoadedClass(Language.SCRIPT_CLASS));
  }

  static ScriptMethods functionsOf(Class<?> type) {
    return requireNonNull(((RuleLoader) type.getClassLoader()).functions.get(type));
  }
}
