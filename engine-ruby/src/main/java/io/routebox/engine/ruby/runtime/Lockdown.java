package io.routebox.engine.ruby.runtime;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.NativeMethod;
import io.routebox.engine.ruby.library.PaidMethod;
import io.routebox.engine.ruby.library.RubyCharge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jruby.Ruby;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.callsite.CacheEntry;

/**
 * Ruby's second layer. The technique is taming the runtime: before any script runs, every method of
 * every module is replaced, and constants outside the allowlist are removed.
 *
 * <pre>
 * Array#map      is in the allowlist   pays its price, and then calls JRuby's own
 * Kernel#system  is not                throws a denial that no rescue can see
 * </pre>
 *
 * <p>{@link RubyCharge} has the prices.
 */
public final class Lockdown {
  /** JRuby looks these up by identity, or calls them inside {@code new} and {@code dup}. */
  private static final Set<String> PLUMBING =
      Set.of(
          "initialize",
          "initialize_copy",
          "initialize_dup",
          "method_missing",
          "respond_to?",
          "respond_to_missing?");

  private record Replacement(RubyModule owner, NativeMethod method) {}

  private final Ruby ruby;
  private final Map<String, String> allowed;

  Lockdown(Ruby ruby, Sandbox sandbox) {
    this.ruby = ruby;
    this.allowed = sandbox.allowed(Language.NAME);
  }

  /** All modules and classes, with their singleton classes. */
  static List<RubyModule> modulesOf(Ruby ruby) {
    Set<RubyModule> found = Collections.newSetFromMap(new IdentityHashMap<>());
    ruby.eachModule(found::add);
    found.add(ruby.getBasicObject());
    found.addAll(ruby.getBasicObject().subclasses(true));
    List.copyOf(found).forEach(module -> found.add(module.getMetaClass()));
    return found.stream().filter(module -> !module.isIncluded()).toList();
  }

  /**
   * The module that holds the method of an entry such as {@code Array#map} or {@code Math.sqrt}.
   */
  public static RubyModule ownerOf(Ruby ruby, String entry) {
    RubyModule type = ruby.getClassFromPath(entry.substring(0, splitOf(entry)));
    return entry.contains("#") ? type : type.getSingletonClass();
  }

  public static String methodOf(String entry) {
    return entry.substring(splitOf(entry) + 1);
  }

  private static int splitOf(String entry) {
    return entry.contains("#") ? entry.indexOf('#') : entry.lastIndexOf('.');
  }

  void strip(List<RubyModule> modules) {
    List<Replacement> guards = new ArrayList<>();
    Set<RubyModule> reachable = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<String> constants = new HashSet<>();
    allowed.forEach(
        (entry, cost) -> {
          if (cost.equals("constant")) {
            constants.add(entry);
          } else if (!Language.isJavas(entry) && !PLUMBING.contains(methodOf(entry))) {
            Replacement guard = guard(entry, Price.of(cost, RubyCharge.values()));
            guards.add(guard);
            guard
                .owner()
                .getAncestorList()
                .forEach(ancestor -> reachable.add((RubyModule) ancestor));
          }
        });
    List<Replacement> replacements = new ArrayList<>();
    for (RubyModule module : modules) {
      boolean plumbed =
          reachable.contains(module) || module.hasModuleInHierarchy(ruby.getException());
      module
          .getMethodLocation()
          .getMethods()
          .forEach(
              (name, method) -> {
                if (!method.isUndefined() && !(plumbed && PLUMBING.contains(name))) {
                  replacements.add(denial(module, name, method));
                }
              });
    }
    replacements.addAll(guards);
    for (Replacement replacement : replacements) {
      replacement.owner().putMethod(ruby, replacement.method().getName(), replacement.method());
    }
    ruby.getBasicObject().invalidateCacheDescendants();
    removeConstants(modules, constants);
  }

  private Replacement guard(String entry, Price price) {
    RubyModule owner = ownerOf(ruby, entry);
    String name = methodOf(entry);
    CacheEntry original = owner.searchWithCache(name);
    if (original.method.isUndefined()) {
      throw new IllegalStateException("JRuby has no " + entry);
    }
    return new Replacement(
        owner,
        new NativeMethod(
            owner,
            name,
            original.method.getVisibility(),
            original,
            new PaidMethod(entry, name, original, price)));
  }

  private static Replacement denial(RubyModule owner, String name, DynamicMethod method) {
    return new Replacement(
        owner,
        new NativeMethod(
            owner,
            name,
            method.getVisibility(),
            new CacheEntry(method, owner, 0),
            (state, self, arguments, block) -> {
              throw state.deny(
                  self instanceof RubyModule type
                      ? type.getName() + "." + name
                      : owner.getName() + "#" + name);
            }));
  }

  private void removeConstants(List<RubyModule> modules, Set<String> kept) {
    for (RubyModule module : modules) {
      for (String name : List.copyOf(module.getConstantMap().keySet())) {
        boolean top = module.equals(ruby.getObject());
        IRubyObject value = requireNonNull(module.getConstantMap().get(name)).value;
        // JRuby finds some of its own classes by name, so those stay. All their methods are
        // denials.
        if (value instanceof RubyModule
            ? top && name.matches("Java|JRuby")
            : !kept.contains(top ? name : module.getName() + "::" + name)) {
          module.deleteConstant(name);
          ruby.getConstantInvalidator(name).invalidate();
        }
      }
    }
  }
}
