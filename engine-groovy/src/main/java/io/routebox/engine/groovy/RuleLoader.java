package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Holds one script's classes, which go when it does. It shows them only what they were confined to.
 */
final class RuleLoader extends ClassLoader {
  private final Map<String, byte[]> classes;
  private final Members members;
  private final Map<Class<?>, Functions> functions = new ConcurrentHashMap<>();

  RuleLoader(Map<String, byte[]> classes, Members members) {
    super(Body.class.getClassLoader());
    this.classes = classes;
    this.members = members;
  }

  Members members() {
    return members;
  }

  /** Defines and verifies every class now, so that no call has to. */
  Class<?> script() {
    List<Class<?>> defined =
        classes.entrySet().stream()
            .<Class<?>>map(
                entry -> defineClass(entry.getKey(), entry.getValue(), 0, entry.getValue().length))
            .toList();
    classes.clear();
    defined.forEach(type -> functions.put(type, new Functions(type)));
    return requireNonNull(findLoadedClass(GroovyCompiler.SCRIPT_CLASS));
  }

  static Functions functionsOf(Class<?> type) {
    return requireNonNull(((RuleLoader) type.getClassLoader()).functions.get(type));
  }
}
