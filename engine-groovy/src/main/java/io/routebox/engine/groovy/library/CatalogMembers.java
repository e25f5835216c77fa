package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import groovy.lang.GroovySystem;
import groovy.lang.MetaClassImpl;
import groovy.lang.MetaMethod;
import groovy.lang.Range;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.cost.Cost;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.library.JavaLibrary;
import io.routebox.engine.internal.library.JavaRun;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.Signatures;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.codehaus.groovy.reflection.CachedMethod;
import org.codehaus.groovy.runtime.InvokerInvocationException;
import org.jspecify.annotations.Nullable;

/** Finds the member of the JDK or of Groovy's library that an allowed name will really run. */
public final class CatalogMembers {
  private static final Pattern RETURNS_A_NUMBER =
      Pattern.compile(
          "java\\.util\\.(Comparator|function\\.(\\w*To(Int|Long|Double)\\w+|(Int|Long|Double)\\w*(Operator|Supplier)))");

  private final Map<String, String> allowed;
  private final Set<String> catalog;
  private final AllowedTypes types;
  private final JavaLibrary library;

  /**
   * The sandbox's own metaclasses, so that neither it nor the application sees the other's changes.
   */
  private final Map<Class<?>, MetaClassImpl> metaClasses = new ConcurrentHashMap<>();

  public CatalogMembers(Sandbox sandbox) {
    allowed = sandbox.allowed(Language.NAME);
    catalog = sandbox.catalog(Language.NAME);
    types = new AllowedTypes(sandbox);
    library = new JavaLibrary(sandbox, Language.NAME, kind -> kind.getSimpleName() + ".");
    Stream.of(List.class, String.class, Integer.class, Map.class).forEach(this::metaClass);
  }

  public AllowedTypes types() {
    return types;
  }

  JavaLibrary library() {
    return library;
  }

  private MetaClassImpl metaClass(Class<?> type) {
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
    return library.knows(receiver, name) || isOfRanges(receiver, name);
  }

  private boolean isOfRanges(Object receiver, String name) {
    return receiver instanceof Range && catalog.contains("Range." + name);
  }

  /** Resolves an entry that has no Java receiver: a method of the script itself, or of ranges. */
  public Action own(GroovyRun state, String entry) {
    if (!allowed.containsKey(entry)) {
      throw state.deny(entry);
    }
    return requireNonNull(Builtins.find(entry), entry);
  }

  public Action find(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    if (receiver == null) {
      return Builtins.onNull(
          state,
          name,
          fits(
                  () -> metaClass(Object.class).pickMethod(name, ScriptValues.classesOf(arguments)),
                  arguments)
              != null);
    }
    if (isOfRanges(receiver, name)) {
      return own(state, "Range." + name);
    }
    if (View.of(receiver) != null && !library.knows(receiver, name)) {
      throw state.deny(View.of(receiver) + "." + name);
    }
    JavaLibrary.Member member = library.find(state, receiver, name);
    Action action = paid(member, receiver, name, arguments);
    if (receiver.getClass().isArray() && name.equals("putAt") && arguments.length == 2) {
      Class<?> itemType = receiver.getClass().getComponentType();
      return (current, self, given) ->
          action.apply(
              current,
              self,
              new Object[] {given[0], Casts.cast(current, given[1], itemType, false)});
    }
    if (!receiver.getClass().isArray() || !name.equals("getAt")) {
      return action;
    }
    return (current, self, given) -> {
      CollectionBuiltins.requirePositions(current, requireNonNull(self), given);
      return action.apply(current, self, given);
    };
  }

  private Action paid(
      JavaLibrary.Member member, Object receiver, String name, @Nullable Object[] arguments) {
    MetaMethod ofArrays =
        receiver instanceof Object[]
            ? fits(
                () ->
                    metaClass(receiver.getClass())
                        .pickMethod(name, ScriptValues.classesOf(arguments)),
                arguments)
            : null;
    if (ofArrays != null && name.equals("contains")) {
      // A list compares its items with equals, and an array as == does.
      return (state, self, given) ->
          ScriptValues.itemsOf(state, requireNonNull(self)).stream()
              .anyMatch(item -> Comparisons.paidEqual(state, given[0], item));
    }
    if (ofArrays != null && ofArrays.getReturnType().isArray() && !name.equals("toArray")) {
      if (name.equals("plus") && arguments.length != 1) {
        throw noOverload(member.entry(), arguments);
      }
      return onArrayAsList(name);
    }
    Action own = Builtins.find(member.entry());
    if (own == null && (member.isShimmed() || member.name().equals("new"))) {
      return onSubject(
          member,
          (state, self, given) -> JavaLibrary.call(state, member, requireNonNull(self), given));
    }
    Price ownPrice = member.signatures().ownPrice();
    if (own != null && ownPrice != null) {
      return onSubject(member, behind(ownPrice, member, own));
    }
    MetaMethod method =
        receiver instanceof Class<?> type
            ? pickStatic(type, member, arguments)
            : pick(receiver, name, arguments);
    String signature = Signatures.of(List.of(method.getNativeParameterTypes()));
    Price price = member.signatures().priceOf(signature);
    if (price == null) {
      throw JavaRun.current().deny(member.entry() + signature);
    }
    Action action = own != null ? own : calling(method);
    return onSubject(
        member,
        behind(
            price,
            member,
            price.includes(Cost.PAIRS) && isGroovys(method)
                ? Comparisons.payingForNestedSets(action)
                : action));
  }

  private static Action behind(Price price, JavaLibrary.Member member, Action action) {
    return (state, self, given) ->
        ScriptValues.unwrapped(
            state
                .java()
                .payFor(
                    price,
                    new Operands(member.entry(), self, given, null),
                    () -> ScriptValues.wrapped(action.apply(state, self, given))));
  }

  /** An array is worked on as a list. */
  private static Action onSubject(JavaLibrary.Member member, Action action) {
    return (state, self, given) -> {
      Object subject =
          self != null && self.getClass().isArray() && !member.entry().equals("Object.is")
              ? JavaValues.asList(self)
              : self;
      Object result = action.apply(state, subject, given);
      return result == subject ? self : result;
    };
  }

  /** Runs a member that returns an array through the list's member of the same name and price. */
  private static Action onArrayAsList(String name) {
    return (state, self, given) -> {
      Object[] array = (Object[]) requireNonNull(self);
      List<?> list = JavaValues.asList(array);
      Object result =
          state.call(
              list,
              name,
              Stream.of(given)
                  .map(
                      argument ->
                          argument instanceof Object[] ? JavaValues.asList(argument) : argument)
                  .toArray());
      return result == list ? array : Casts.cast(state, result, array.getClass(), false);
    };
  }

  /**
   * The method that Groovy picks, if it takes the arguments as they stand. Groovy itself would pass
   * null for a missing one, or find two that fit alike.
   */
  private static @Nullable MetaMethod fits(
      Supplier<@Nullable MetaMethod> pick, @Nullable Object[] arguments) {
    try {
      MetaMethod method = pick.get();
      Class<?>[] types = method == null ? new Class<?>[0] : method.getNativeParameterTypes();
      for (int i = 0; i < Math.min(types.length, arguments.length); i++) {
        if (types[i] == Iterable.class && arguments[i] instanceof RuleClosure) {
          return null;
        }
      }
      return method != null
              && (arguments.length > 0
                  || method.getParameterTypes().length == 0
                  || method.isVargsMethod())
          ? method
          : null;
    } catch (groovy.lang.GroovyRuntimeException e) {
      return null;
    }
  }

  /** The method that Groovy picks, without any check: the caller has made it. */
  Action library(Object receiver, String name, @Nullable Object[] arguments) {
    return calling(pick(receiver, name, arguments));
  }

  private MetaMethod pick(Object receiver, String name, @Nullable Object[] arguments) {
    for (Class<?> kind : JavaKinds.of(receiver)) {
      MetaMethod method =
          fits(
              () ->
                  metaClass(kind == Number.class ? receiver.getClass() : kind)
                      .pickMethod(name, ScriptValues.classesOf(arguments)),
              arguments);
      if (method != null && !method.isStatic()) {
        return method;
      }
    }
    throw noOverload(JavaKinds.of(receiver).get(0).getSimpleName() + "." + name, arguments);
  }

  private MetaMethod pickStatic(
      Class<?> type, JavaLibrary.Member member, @Nullable Object[] arguments) {
    MetaMethod method =
        fits(() -> metaClass(type).retrieveStaticMethod(member.name(), arguments), arguments);
    if (method == null) {
      throw noOverload(member.entry(), arguments);
    }
    return method;
  }

  /** Whether Groovy adds a method to a class of the JDK. */
  private static boolean isGroovys(MetaMethod method) {
    return !(method instanceof CachedMethod);
  }

  private static Action calling(MetaMethod method) {
    boolean groovys = isGroovys(method);
    Class<?>[] parameters = method.getNativeParameterTypes();
    int[] numeric =
        IntStream.range(0, parameters.length)
            .filter(i -> RETURNS_A_NUMBER.matcher(parameters[i].getName()).matches())
            .toArray();
    return (state, self, given) -> {
      @Nullable Object[] arguments = given.clone();
      for (int i : numeric) {
        if (i < arguments.length && arguments[i] instanceof RuleClosure closure) {
          arguments[i] = closure.returningNumbers();
        }
      }
      // Groovy would make another such list, which does not pay for its changes.
      Object subject =
          groovys && self instanceof CopyOnWriteArrayList<?> list
              ? list.subList(0, list.size())
              : self;
      Object result = invoke(() -> method.doMethodInvoke(subject, arguments));
      return result == subject ? self : result;
    };
  }

  /**
   * The denial for arguments that fit no overload. Plain Groovy might still make them fit, by
   * spreading a list or passing a null.
   */
  private static RuleException noOverload(String entry, @Nullable Object[] arguments) {
    return JavaRun.current()
        .deny(entry + " with the arguments " + ScriptValues.describe(arguments));
  }

  private static @Nullable Object invoke(Supplier<@Nullable Object> call) {
    try {
      return call.get();
    } catch (InvokerInvocationException e) {
      throw JavaValues.<RuntimeException>rethrow(requireNonNullElse(e.getCause(), e));
    }
  }

  public Action constant(GroovyRun state, Class<?> type, String name) {
    Object value = library.constant(state, type, name);
    return (current, self, none) -> value;
  }
}
