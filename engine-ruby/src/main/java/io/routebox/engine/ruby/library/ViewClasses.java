package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import io.routebox.engine.internal.library.JavaLibrary;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyBignum;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.RubyFixnum;
import org.jruby.RubyFloat;
import org.jruby.RubyHash;
import org.jruby.RubyObject;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/** The {@link View}s as Ruby objects, under their Java names and their Ruby names. */
public final class ViewClasses {
  private static final Map<String, String> JAVA_NAMES = new HashMap<>();

  static {
    for (View view : View.values()) {
      view.members()
          .values()
          .forEach(member -> namesOf(member).forEach(name -> JAVA_NAMES.put(name, member.name())));
    }
  }

  /** A view in a script's hands. */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Holder extends RubyObject {
    private final Object value;

    Holder(RubyClass type, Object value) {
      super(type);
      this.value = value;
    }
  }

  private final Map<View, RubyClass> types = new EnumMap<>(View.class);
  private final ArgumentClass arguments;
  private final DeferredClass deferred;
  private final JavaObjects javaObjects;
  private final JavaLibrary library;

  public ViewClasses(Ruby ruby, Sandbox sandbox) {
    arguments = new ArgumentClass(ruby);
    deferred = new DeferredClass(ruby);
    javaObjects = new JavaObjects(ruby);
    library = new JavaLibrary(sandbox, Language.NAME, kind -> kind.getName() + "#");
    for (View view : View.values()) {
      RubyClass type = NativeMethod.newClass(ruby, view.toString(), ruby.getObject());
      types.put(view, type);
      for (String name : List.of("to_s", "inspect")) {
        NativeMethod.define(type, name, (state, self, given, block) -> state.wrap(view.toString()));
      }
      for (String name : List.of("==", "eql?", "equal?", "equals")) {
        NativeMethod.define(
            type,
            name,
            (state, self, given, block) ->
                state.wrap(
                    given.length == 1
                        && given[0] instanceof Holder other
                        && other.value.equals(valueOf(self))));
      }
      NativeMethod.define(
          type,
          "hash",
          (state, self, given, block) ->
              state.wrap(valueOf(self) instanceof View ? 0 : valueOf(self).hashCode()));
      for (ViewMember member : view.members().values()) {
        boolean allowed = sandbox.allowed(Sandbox.VIEWS).containsKey(member.entry());
        namesOf(member)
            .forEach(
                name ->
                    NativeMethod.define(
                        type,
                        name,
                        (state, self, given, block) -> {
                          if (!allowed) {
                            throw state.run().deny(Sandbox.VIEWS, member.entry());
                          }
                          return call(state, member, valueOf(self), given);
                        }));
      }
    }
  }

  /** The Java name of the view member that has a Ruby name, if one has. */
  public static @Nullable String javaName(String name) {
    return JAVA_NAMES.get(name);
  }

  private static Set<String> namesOf(ViewMember member) {
    Set<String> names = new HashSet<>(Set.of(member.name()));
    if (member.property() != null) {
      names.add(requireNonNull(member.property()));
    }
    List.copyOf(names)
        .forEach(name -> names.add(name.replaceAll("(\\p{Lu})", "_$1").toLowerCase(Locale.ROOT)));
    if (member.name().matches("(is|has)\\p{Lu}.*")) {
      List.copyOf(names).forEach(name -> names.add(name + "?"));
    }
    if (member.name().equals("toString")) {
      names.addAll(List.of("to_s", "inspect"));
    }
    return names;
  }

  public DeferredClass deferred() {
    return deferred;
  }

  JavaObjects javaObjects() {
    return javaObjects;
  }

  JavaLibrary library() {
    return library;
  }

  static @Nullable Object viewIn(IRubyObject value) {
    return value instanceof Holder holder ? holder.value : null;
  }

  private static Object valueOf(IRubyObject self) {
    return ((Holder) self).value;
  }

  private static IRubyObject call(
      RubyRun state, ViewMember member, Object self, IRubyObject[] given) {
    state.budget().charge(1);
    List<@Nullable Object> plain = new ArrayList<>(given.length);
    for (IRubyObject argument : given) {
      plain.add(scalar(state, argument));
    }
    try {
      return state.wrap(member.call(state.run(), self, plain));
    } catch (RuleException e) {
      throw state.budget().breach() != null
          ? e
          : state.ruby().newArgumentError(e.error().message());
    }
  }

  static @Nullable Object scalar(RubyRun state, IRubyObject value) {
    if (value instanceof RubyString || value instanceof RubySymbol) {
      state.weigher().scan(value);
      return value.asString().decodeString();
    }
    if (value instanceof RubyFixnum number) {
      long whole = number.getLongValue();
      return whole == (int) whole ? (Object) (int) whole : (Object) whole;
    }
    if (value instanceof RubyFloat number) {
      return number.getDoubleValue();
    }
    if (value instanceof RubyBoolean) {
      return value.isTrue();
    }
    if (value.isNil()) {
      return null;
    }
    throw state.deny("passing a " + value.getType().getName() + " to Java");
  }

  public IRubyObject wrap(RubyRun state, @Nullable Object value) {
    Ruby ruby = state.ruby();
    if (value == null) {
      return ruby.getNil();
    }
    if (value instanceof String text) {
      return RubyString.newUnicodeString(ruby, text);
    }
    View view = View.of(value);
    if (view != null) {
      return new Holder(requireNonNull(types.get(view)), value);
    }
    if (value instanceof Boolean flag) {
      return ruby.newBoolean(flag);
    }
    if (value instanceof Integer || value instanceof Long) {
      return ruby.newFixnum(((Number) value).longValue());
    }
    if (value instanceof BigInteger number) {
      return state.weigher().measure(RubyBignum.bignorm(ruby, number));
    }
    if (value instanceof Number number) {
      return ruby.newFloat(number.doubleValue());
    }
    return value instanceof ArgumentView argument
        ? arguments.wrap(argument)
        : frozenCopy(state, value);
  }

  /** A list as an array, or a map as a hash. */
  IRubyObject frozenCopy(RubyRun state, Object collection) {
    IRubyObject copy;
    if (collection instanceof Map<?, ?> map) {
      RubyHash hash = RubyHash.newHash(state.ruby());
      map.forEach(
          (key, value) -> {
            state.budget().charge(1);
            hash.fastASetCheckString(state.ruby(), wrap(state, key), wrap(state, value));
          });
      copy = hash;
    } else {
      copy =
          RubyArray.newArray(
              state.ruby(),
              ((List<?>) collection).stream().map(item -> wrap(state, item)).toList());
    }
    copy.setFrozen(true);
    return copy;
  }

  /** A script's result as {@link Run#providersIn} takes it. No Ruby code runs. */
  public static @Nullable Object resultOf(IRubyObject result) {
    IRubyObject value =
        result instanceof RubySet set ? set.to_a(set.getRuntime().getCurrentContext()) : result;
    if (value instanceof RubyArray<?> array) {
      List<Object> items = new ArrayList<>(array.size());
      for (int i = 0; i < array.size(); i++) {
        items.add(array.eltInternal(i) instanceof Holder holder ? holder.value : "");
      }
      return items;
    }
    return value.isNil() ? null : "";
  }
}
