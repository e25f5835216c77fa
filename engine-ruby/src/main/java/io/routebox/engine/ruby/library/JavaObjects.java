package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import io.routebox.document.Text;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.RuleException;
import io.routebox.engine.View;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.ScriptFunction;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyBignum;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyObject;
import org.jruby.RubyProc;
import org.jruby.RubyString;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/**
 * Java's classes and values in a script's hands. Lists, and sets and maps without an order of their
 * own, become Ruby's.
 */
@SuppressWarnings("JdkObsolete") // Scripts ask for LinkedList.
public final class JavaObjects {
  private static final Pattern WORD_START = Pattern.compile("_(\\p{Alnum})");
  private static final Map<String, String> RUBY_NAMES =
      Map.of(
          "to_s",
          "toString",
          "inspect",
          "toString",
          "==",
          "equals",
          "eql?",
          "equals",
          "<=>",
          "compareTo",
          "[]",
          "get",
          "[]=",
          "put",
          "to_java_bytes",
          "getBytes",
          "length",
          "size",
          "<<",
          "add");

  @SuppressWarnings("serial") // Never serialized.
  private static final class Holder extends RubyObject {
    private final Object value;

    Holder(RubyClass type, Object value) {
      super(type);
      this.value = value;
    }
  }

  private record Function(RubyRun state, Block block) implements ScriptFunction {
    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) {
      return inward(
          state,
          block.call(
              state.context(),
              Stream.of(arguments)
                  .map(argument -> outward(state, argument))
                  .toArray(IRubyObject[]::new)));
    }
  }

  private final RubyClass type;

  /**
   * The subclass of Array that a Java deque becomes, so that {@code push} and {@code pop} work at
   * Java's end.
   */
  private final RubyClass deque;

  JavaObjects(Ruby ruby) {
    deque = NativeMethod.newClass(ruby, "LinkedList", ruby.getArray());
    for (String name : List.of("push", "pop")) {
      NativeMethod.define(
          deque, name, (state, self, given, block) -> call(state, self, name, given, block));
    }
    type = NativeMethod.newClass(ruby, "JavaObject", ruby.getObject());
    type.includeModule(ruby.getComparable());
    NativeMethod.define(
        type,
        "method_missing",
        (state, self, given, block) ->
            call(
                state,
                self,
                given[0].asJavaString(),
                Arrays.copyOfRange(given, 1, given.length),
                block));
    NativeMethod.define(
        type, "respond_to_missing?", (state, self, given, block) -> state.wrap(false));
    NativeMethod.define(type, "hash", (state, self, given, block) -> state.wrap(0));
    for (String name : List.of("to_s", "inspect", "==", "eql?", "<=>")) {
      NativeMethod.define(
          type, name, (state, self, given, block) -> call(state, self, name, given, block));
    }
  }

  /** The Java names that a Ruby name may stand for, the likeliest first. */
  public static List<String> javaNames(String name) {
    String camel =
        WORD_START
            .matcher(RUBY_NAMES.getOrDefault(name, name).replace("?", ""))
            .replaceAll(part -> part.group(1).toUpperCase(Locale.ROOT));
    String capital =
        camel.isEmpty() ? "" : Character.toUpperCase(camel.charAt(0)) + camel.substring(1);
    return List.of(camel, "get" + capital, "is" + capital);
  }

  static boolean isOne(IRubyObject value) {
    return value instanceof Holder;
  }

  public static IRubyObject classNamed(RubyRun state, String name) {
    if (!state.library().allowsType(name)) {
      throw state.deny(name);
    }
    return outward(state, JavaKinds.load(name));
  }

  /** Whether the library has a member of this name for one of Ruby's own values. */
  static boolean knows(RubyRun state, IRubyObject value, String name) {
    Object model =
        isDeque(state, value)
            ? new LinkedList<>()
            : value instanceof RubyString
                ? ""
                : value instanceof RubyArray
                    ? List.of()
                    : value instanceof RubySet
                        ? Set.of()
                        : value instanceof RubyHash ? Map.of() : null;
    return model != null && state.library().knows(model, javaNames(name).get(0));
  }

  private static boolean isDeque(RubyRun state, IRubyObject value) {
    return value.getType().equals(state.views().javaObjects().deque);
  }

  public static IRubyObject call(
      RubyRun state, IRubyObject receiver, String name, IRubyObject[] given, Block block) {
    Object self = requireNonNull(inward(state, receiver));
    if (self instanceof Class<?> owner && state.library().isConstant(owner, name)) {
      return outward(state, state.library().constant(state, owner, name));
    }
    String member =
        javaNames(name).stream()
            .filter(candidate -> state.library().knows(self, candidate))
            .findFirst()
            .orElse(name);
    List<@Nullable Object> arguments = new ArrayList<>();
    for (IRubyObject argument : given) {
      arguments.add(inward(state, argument));
    }
    if (block.isGiven()) {
      arguments.add(new Function(state, block));
    }
    // Java's arrays come back as Ruby's, so there is no telling whether JRuby would spread this
    // one.
    if (given.length > 0
        && given[given.length - 1] instanceof RubyArray
        && state.library().find(state, self, member).overloads().stream()
            .anyMatch(
                overload ->
                    overload.isVarArgs()
                        && overload.getParameterCount() == given.length
                        && overload.getParameterTypes()[given.length - 1] == Object[].class)) {
      throw state.deny("an array as all the arguments of " + member + " (use *)");
    }
    Object result =
        guarded(state, () -> state.library().call(state, self, member, arguments.toArray()));
    writeBack(state, receiver, self);
    for (int i = 0; i < given.length; i++) {
      writeBack(state, given[i], arguments.get(i));
    }
    // JRuby makes Ruby's own of the numbers that methods return, but not of those that a script
    // makes.
    return name.equals("new") && result instanceof BigInteger
        ? new Holder(state.views().javaObjects().type, result)
        : outward(state, result);
  }

  /** What the library throws, a script can rescue as an {@code ArgumentError}. */
  static <T extends @Nullable Object> T guarded(RubyRun state, Supplier<T> work) {
    try {
      return work.get();
    } catch (ClassCastException e) {
      // JRuby's own values have more of Java's interfaces than their copies do.
      throw state.deny("passing Java a value of another type than it takes");
    } catch (Exception e) {
      if (e instanceof RuleException
          || e instanceof org.jruby.exceptions.JumpException
          || e instanceof org.jruby.exceptions.Unrescuable) {
        throw e;
      }
      throw state.ruby().newArgumentError(Text.shorten(String.valueOf(e.getMessage()), 300));
    }
  }

  /** Copies changes back into the Ruby value, since the library worked on a copy. */
  private static void writeBack(RubyRun state, IRubyObject original, @Nullable Object copy) {
    if (ArgumentClass.contentsOf(state, original) instanceof RubyObject own
        && (own instanceof RubyArray || own instanceof RubyHash || own instanceof RubySet)
        && !(copy instanceof ArgumentView)
        && !Objects.equals(inward(state, own), copy)) {
      IRubyObject changed = converted(state, requireNonNull(copy));
      own.callMethod(state.context(), "clear");
      own.callMethod(
          state.context(),
          own instanceof RubyArray ? "concat" : own instanceof RubyHash ? "update" : "merge",
          changed);
    }
  }

  static @Nullable Object inward(RubyRun state, IRubyObject value) {
    state.weigher().weigh(value);
    return copyOf(state, value);
  }

  private static @Nullable Object copyOf(RubyRun state, IRubyObject given) {
    IRubyObject value = ArgumentClass.contentsOf(state, given);
    if (value instanceof Holder holder) {
      return holder.value;
    }
    if (value instanceof RubyProc function) {
      return new Function(state, function.getBlock());
    }
    if (value instanceof RubyBignum number) {
      return number.getValue();
    }
    Object copy = ViewClasses.viewIn(value);
    if (value instanceof RubyHash hash) {
      Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
      IRubyObject[] keys = hash.keys().toJavaArray();
      IRubyObject[] values = hash.values(state.context()).toJavaArray();
      for (int i = 0; i < keys.length; i++) {
        state.budget().charge(1);
        map.put(copyOf(state, keys[i]), copyOf(state, values[i]));
      }
      copy = map;
    } else if (value instanceof RubyArray || value instanceof RubySet) {
      Collection<@Nullable Object> items =
          value instanceof RubySet
              ? new LinkedHashSet<>()
              : isDeque(state, value) ? new LinkedList<>() : new ArrayList<>();
      for (IRubyObject item :
          (value instanceof RubySet set ? set.to_a(state.context()) : (RubyArray<?>) value)
              .toJavaArray()) {
        state.budget().charge(0);
        items.add(copyOf(state, item));
      }
      copy = items;
    }
    if (copy == null) {
      return ViewClasses.scalar(state, value);
    }
    state.originals().put(copy, value);
    return copy;
  }

  static IRubyObject outward(RubyRun state, @Nullable Object value) {
    IRubyObject original = value == null ? null : state.originals().get(value);
    return original != null
        ? original
        : value == null ? state.context().nil : converted(state, value);
  }

  private static IRubyObject converted(RubyRun state, Object value) {
    state.budget().charge(1);
    if (value instanceof Map<?, ?> map && !(value instanceof SortedMap)) {
      RubyHash hash = RubyHash.newHash(state.ruby());
      map.forEach(
          (key, item) ->
              hash.fastASetCheckString(state.ruby(), outward(state, key), outward(state, item)));
      return hash;
    }
    if ((value instanceof Collection && !(value instanceof SortedSet))
        || value.getClass().isArray()) {
      RubyArray<?> array =
          RubyArray.newArray(
              state.ruby(),
              (value instanceof Collection<?> items ? items : JavaValues.asList(value))
                  .stream().map(item -> outward(state, item)).toList());
      if (value instanceof Deque) {
        array.setMetaClass(state.views().javaObjects().deque);
      }
      return value instanceof Set ? array.callMethod(state.context(), "to_set") : array;
    }
    if (value instanceof Byte || value instanceof Short || value instanceof Character) {
      return state.wrap(
          value instanceof Character letter ? (int) letter : ((Number) value).intValue());
    }
    boolean plain =
        (JavaValues.isScalar(value) && !(value instanceof BigDecimal)) || View.of(value) != null;
    return plain ? state.wrap(value) : new Holder(state.views().javaObjects().type, value);
  }
}
