package io.routebox.engine.groovy.runtime;

import static java.util.Objects.requireNonNull;

import groovy.lang.Closure;
import groovy.lang.SpreadMap;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.groovy.library.Casts;
import io.routebox.engine.groovy.library.GroovyRun;
import io.routebox.engine.groovy.library.Operators;
import io.routebox.engine.groovy.library.RuleClosure;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.groovy.library.ScriptValues;
import io.routebox.engine.internal.library.JavaValues;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import org.codehaus.groovy.runtime.ScriptBytecodeAdapter;
import org.jspecify.annotations.Nullable;

/**
 * All that confined code can call. Most methods are replacements of Groovy's static helpers, with
 * their names and parameters. Public only for the scripts' classes; not for use.
 */
@SuppressWarnings({"rawtypes", "UnusedVariable", "NonApiType"})
public final class ConfinedCalls {
  private static final Object[] NONE = {};

  private ConfinedCalls() {}

  public static CallSite link(
      MethodHandles.Lookup caller, String kind, MethodType type, String name, int flags) {
    return new ConstantCallSite(DynamicCall.handle(kind, type, name, flags));
  }

  public static void step() {
    GroovyRun.current().budget().charge(1);
  }

  /**
   * Called at the start of every exception handler. It throws if the run has been stopped, so a
   * script cannot catch a limit.
   */
  public static void caught(Throwable thrown) {
    GroovyRun state = GroovyRun.current();
    if (thrown instanceof RuleException ours && ours.error().kind() != RuleError.Kind.FAILED) {
      state.budget().abort(ours);
    }
    // The exception may come from the lifting and not from the script, so the plain form has to
    // decide.
    ScriptRun.giveUpIfLifted(state);
    if (thrown instanceof VirtualMachineError error) {
      throw error;
    }
    state.budget().charge(1);
  }

  public static boolean isInstance(@Nullable Object value, Class type) {
    return JavaValues.isInstance(value, type);
  }

  public static int arraySize(int size) {
    GroovyRun.current().java().items(size);
    return size;
  }

  public static boolean spreadInto(ArrayList<@Nullable Object> list, @Nullable Object item) {
    GroovyRun.current().budget().check(Limit.COLLECTION_SIZE, list.size() + 1L);
    return list.add(item);
  }

  public static Closure closure(ScriptBody body) {
    ScriptMethods forms = RuleLoader.functionsOf(body.getClass());
    return new RuleClosure(
        GroovyRun.current(), forms.closureParameters(), new ClosureCode(forms, body));
  }

  private record ClosureCode(ScriptMethods forms, ScriptBody body) implements RuleClosure.Code {
    @Override
    public @Nullable Object call(GroovyRun state, @Nullable Object[] arguments) {
      return forms.callClosure(state, body, arguments);
    }

    @Override
    public RuleClosure.Code about(Object subject) {
      return new ClosureCode(forms, ScriptBody.about(body, subject));
    }
  }

  public static Closure getMethodPointer(Object receiver, String name) {
    return Gate.pointer(GroovyRun.current(), receiver, name);
  }

  public static @Nullable Object invokeClosure(Object closure, Object[] arguments) {
    return Gate.call(GroovyRun.current(), closure, "call", arguments);
  }

  public static @Nullable Object invokeMethodN(
      Class sender, @Nullable Object receiver, String name, Object[] arguments) {
    return Gate.call(GroovyRun.current(), receiver, name, arguments);
  }

  public static @Nullable Object invokeMethod0(
      Class sender, @Nullable Object receiver, String name) {
    return invokeMethodN(sender, receiver, name, NONE);
  }

  public static @Nullable Object invokeMethodNSafe(
      Class sender, @Nullable Object receiver, String name, Object[] arguments) {
    return receiver == null ? null : invokeMethodN(sender, receiver, name, arguments);
  }

  public static @Nullable Object invokeMethod0Safe(
      Class sender, @Nullable Object receiver, String name) {
    return invokeMethodNSafe(sender, receiver, name, NONE);
  }

  public static @Nullable Object invokeMethodNSpreadSafe(
      Class sender, @Nullable Object receiver, String name, Object[] arguments) {
    return spread(receiver, item -> invokeMethodNSafe(sender, item, name, arguments));
  }

  public static @Nullable Object invokeMethod0SpreadSafe(
      Class sender, @Nullable Object receiver, String name) {
    return invokeMethodNSpreadSafe(sender, receiver, name, NONE);
  }

  public static @Nullable Object invokeMethodOnCurrentN(
      Class sender, Object receiver, String name, Object[] arguments) {
    return invokeMethodN(sender, receiver, name, arguments);
  }

  public static @Nullable Object invokeMethodOnCurrent0(
      Class sender, Object receiver, String name) {
    return invokeMethodN(sender, receiver, name, NONE);
  }

  public static @Nullable Object invokeStaticMethodN(
      Class sender, Class receiver, String name, Object[] arguments) {
    return invokeMethodN(sender, receiver, name, arguments);
  }

  public static @Nullable Object getProperty(Class sender, @Nullable Object receiver, String name) {
    return Gate.property(GroovyRun.current(), receiver, name);
  }

  public static @Nullable Object getPropertySafe(
      Class sender, @Nullable Object receiver, String name) {
    return receiver == null ? null : getProperty(sender, receiver, name);
  }

  public static @Nullable Object getPropertySpreadSafe(
      Class sender, @Nullable Object receiver, String name) {
    return spread(receiver, item -> getPropertySafe(sender, item, name));
  }

  public static @Nullable Object getGroovyObjectProperty(
      Class sender, Object receiver, String name) {
    return getProperty(sender, receiver, name);
  }

  public static void setProperty(
      @Nullable Object value, Class sender, @Nullable Object receiver, String name) {
    Gate.setProperty(GroovyRun.current(), receiver, name, value);
  }

  public static void setPropertySafe(
      @Nullable Object value, Class sender, @Nullable Object receiver, String name) {
    if (receiver != null) {
      setProperty(value, sender, receiver, name);
    }
  }

  public static void setGroovyObjectProperty(
      @Nullable Object value, Class sender, Object receiver, String name) {
    setProperty(value, sender, receiver, name);
  }

  private static @Nullable Object spread(
      @Nullable Object receiver, Function<@Nullable Object, @Nullable Object> each) {
    return receiver == null
        ? null
        : new ArrayList<>(
            ScriptValues.itemsOf(GroovyRun.current(), receiver).stream().map(each).toList());
  }

  public static List createList(Object[] items) {
    return ScriptBytecodeAdapter.createList(items);
  }

  public static Map createMap(Object[] keysAndValues) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      if (keysAndValues[i] instanceof SpreadMap
          && keysAndValues[i + 1] instanceof Map<?, ?> others) {
        Gate.call(GroovyRun.current(), map, "putAll", new Object[] {others});
      } else {
        GroovyRun.current().java().weigh(keysAndValues[i]);
        map.put(keysAndValues[i], keysAndValues[i + 1]);
      }
    }
    return map;
  }

  public static Object spreadMap(Object map) {
    return new SpreadMap(NONE);
  }

  public static Object[] despreadList(Object[] plain, Object[] spreads, int[] positions) {
    GroovyRun state = GroovyRun.current();
    Object[] lists = new Object[spreads.length];
    long size = plain.length;
    for (int i = 0; i < spreads.length; i++) {
      if (spreads[i] != null
          && !(spreads[i] instanceof Collection)
          && !spreads[i].getClass().isArray()) {
        throw state.deny("spreading " + ScriptValues.describe(spreads[i]));
      }
      List<?> items =
          spreads[i] == null
              ? Collections.singletonList(null)
              : ScriptValues.itemsOf(state, spreads[i]);
      lists[i] = items;
      size += items.size();
      state.budget().check(Limit.COLLECTION_SIZE, size);
    }
    return ScriptBytecodeAdapter.despreadList(plain, lists, positions);
  }

  public static List createRange(Object from, Object to, boolean leftOpen, boolean rightOpen) {
    return Operators.range(GroovyRun.current(), from, to, leftOpen, rightOpen);
  }

  public static @Nullable Object createPojoWrapper(@Nullable Object value, Class type) {
    return CastArgument.of(value, type);
  }

  public static @Nullable Object createGroovyObjectWrapper(@Nullable Object value, Class type) {
    return value;
  }

  public static @Nullable Object asType(@Nullable Object value, Class type) {
    return Casts.cast(GroovyRun.current(), value, type, true);
  }

  public static @Nullable Object castToType(@Nullable Object value, Class type) {
    return Casts.cast(GroovyRun.current(), value, type, false);
  }

  public static @Nullable String castToString(@Nullable Object value) {
    return (String) castToType(value, String.class);
  }

  public static boolean booleanUnbox(@Nullable Object value) {
    return Casts.isTrue(value);
  }

  public static char charUnbox(@Nullable Object value) {
    return (Character) requireNonNull(castToType(value, char.class));
  }

  public static byte byteUnbox(@Nullable Object value) {
    return Casts.number(value).byteValue();
  }

  public static short shortUnbox(@Nullable Object value) {
    return Casts.number(value).shortValue();
  }

  public static int intUnbox(@Nullable Object value) {
    return Casts.number(value).intValue();
  }

  public static long longUnbox(@Nullable Object value) {
    return Casts.number(value).longValue();
  }

  public static float floatUnbox(@Nullable Object value) {
    return Casts.number(value).floatValue();
  }

  public static double doubleUnbox(@Nullable Object value) {
    return Casts.number(value).doubleValue();
  }

  public static boolean compareIdentical(@Nullable Object left, @Nullable Object right) {
    return left == right;
  }

  public static boolean compareNotIdentical(@Nullable Object left, @Nullable Object right) {
    return left != right;
  }

  public static boolean compareEqual(@Nullable Object left, @Nullable Object right) {
    return Operators.equal(left, right);
  }

  public static boolean compareNotEqual(@Nullable Object left, @Nullable Object right) {
    return !Operators.equal(left, right);
  }

  public static Integer compareTo(@Nullable Object left, @Nullable Object right) {
    return Integer.signum(Operators.compare(left, right));
  }

  public static boolean compareLessThan(@Nullable Object left, @Nullable Object right) {
    return Operators.compare(left, right) < 0;
  }

  public static boolean compareLessThanEqual(@Nullable Object left, @Nullable Object right) {
    return Operators.compare(left, right) <= 0;
  }

  public static boolean compareGreaterThan(@Nullable Object left, @Nullable Object right) {
    return Operators.compare(left, right) > 0;
  }

  public static boolean compareGreaterThanEqual(@Nullable Object left, @Nullable Object right) {
    return Operators.compare(left, right) >= 0;
  }

  public static boolean isCase(@Nullable Object value, @Nullable Object pattern) {
    return Operators.isCase(GroovyRun.current(), pattern, value);
  }

  public static boolean isNotCase(@Nullable Object value, @Nullable Object pattern) {
    return !isCase(value, pattern);
  }

  public static Matcher findRegex(@Nullable Object text, Object pattern) {
    return Operators.find(GroovyRun.current(), pattern, text);
  }

  public static boolean matchRegex(@Nullable Object text, @Nullable Object pattern) {
    return text != null && pattern != null && findRegex(text, pattern).matches();
  }

  public static @Nullable Object unaryMinus(Object value) {
    return invokeMethod0(ConfinedCalls.class, value, "unaryMinus");
  }

  public static @Nullable Object unaryPlus(Object value) {
    return invokeMethod0(ConfinedCalls.class, value, "unaryPlus");
  }

  public static @Nullable Object bitwiseNegate(Object value) {
    return invokeMethod0(ConfinedCalls.class, value, "bitwiseNegate");
  }
}
