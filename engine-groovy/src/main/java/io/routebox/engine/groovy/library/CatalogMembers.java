package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import groovy.lang.GroovySystem;
import groovy.lang.MetaClassImpl;
import groovy.lang.MetaMethod;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Price;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.InvokerInvocationException;
import org.jspecify.annotations.Nullable;

/** Finds the member of the JDK or of Groovy's library that an allowed name will really run. */
public final class CatalogMembers {
  private final Map<String, String> allowed;
  private final Set<String> catalog;
  private final AllowedTypes types;

  /** The sandbox's own, so that neither it nor the application sees the other's changes. */
  private final Map<Class<?>, MetaClassImpl> metaClasses = new ConcurrentHashMap<>();

  public CatalogMembers(Sandbox sandbox) {
    allowed = sandbox.allowed(Language.NAME);
    catalog = sandbox.catalog(Language.NAME);
    types = new AllowedTypes(sandbox);
    Stream.of(List.class, String.class, Integer.class, Map.class).forEach(this::metaClass);
  }

  public AllowedTypes types() {
    return types;
  }

  MetaClassImpl metaClass(Class<?> type) {
    return metaClasses.computeIfAbsent(
        type,
        unused -> {
          MetaClassImpl metaClass = new MetaClassImpl(GroovySystem.getMetaClassRegistry(), type);
          metaClass.initialize();
          return metaClass;
        });
  }

  /** Whether the catalog has a member for a receiver, allowed or not. */
  public boolean knows(Object receiver, String name) {
    return catalog.contains(entryOf(receiver, name));
  }

  private String entryOf(@Nullable Object receiver, String name) {
    if (receiver instanceof Class<?> type) {
      return type.getName() + "." + name;
    }
    ValueKind family = ValueKind.of(receiver);
    View view = View.of(receiver);
    return family
        .lineage()
        .map(owner -> owner + "." + name)
        .filter(catalog::contains)
        .findFirst()
        .orElse((view == null ? family : view) + "." + name);
  }

  /** An entry that the sandbox implements itself. */
  public Action own(GroovyRun state, String entry) {
    require(state, entry);
    return requireNonNull(Builtins.find(entry), entry);
  }

  private String require(GroovyRun state, String entry) {
    String cost = allowed.get(entry);
    if (cost == null) {
      throw state.deny(entry);
    }
    return cost;
  }

  public Action find(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    if (receiver == null
        && !name.matches("toString|equals|is|iterator|plus|each|collect|findAll|find|any|every")) {
      throw new NullPointerException("Cannot invoke method " + name + "() on null object");
    }
    if (receiver == null) {
      return Builtins.onNull(name);
    }
    String entry = entryOf(receiver, name);
    Price price = Price.of(require(state, entry), GroovyCharge.values());
    Action own = Builtins.find(entry);
    Action action =
        own != null
            ? own
            : receiver instanceof Class<?> type
                ? staticMember(type, name, arguments)
                : library(receiver, name, arguments);
    return (current, self, given) -> {
      Object subject = self != null && self.getClass().isArray() ? ScriptValues.asList(self) : self;
      return ScriptValues.admit(
          current,
          current.weigher().payFor(price, new Operands(entry, subject, given, null), action));
    };
  }

  /** The library's method for a receiver, without any check: the caller has made it. */
  Action library(Object receiver, String name, @Nullable Object[] arguments) {
    ValueKind family = ValueKind.of(receiver);
    Class<?> type = family == ValueKind.Number ? receiver.getClass() : family.type();
    MetaMethod method = metaClass(type).pickMethod(name, ScriptValues.classesOf(arguments));
    if (method == null || method.isStatic()) {
      throw new IllegalArgumentException(
          family + "." + name + " does not take " + ScriptValues.describe(arguments));
    }
    return (state, self, given) -> invoke(() -> method.doMethodInvoke(self, given.clone()));
  }

  private Action staticMember(Class<?> type, String name, @Nullable Object[] arguments) {
    if (name.equals("new")) {
      return (state, self, given) -> invoke(() -> metaClass(type).invokeConstructor(given.clone()));
    }
    MetaMethod method = metaClass(type).retrieveStaticMethod(name, arguments);
    if (method == null) {
      throw new IllegalArgumentException(
          type.getSimpleName() + "." + name + " does not take " + ScriptValues.describe(arguments));
    }
    return (state, self, given) -> invoke(() -> method.doMethodInvoke(type, given.clone()));
  }

  private static @Nullable Object invoke(Supplier<@Nullable Object> call) {
    try {
      return call.get();
    } catch (InvokerInvocationException e) {
      throw ScriptValues.<RuntimeException>rethrow(requireNonNullElse(e.getCause(), e));
    }
  }

  public Action constant(GroovyRun state, Class<?> type, String name) {
    String entry = type.getName() + "." + name;
    if (!require(state, entry).equals("constant")) {
      throw state.deny("reading " + entry + " as a property");
    }
    try {
      Object value = type.getField(name).get(null);
      return (current, self, none) -> value;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(entry, e);
    }
  }
}
