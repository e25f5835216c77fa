package io.routebox.engine.internal.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Price;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entry that a name means on a Java value or class, checks it against the policy, and
 * calls it behind its price. Nothing that the catalog lacks is ever looked up.
 */
public final class JavaLibrary {
  private static final Map<String, List<Method>> SHIMS = new HashMap<>();

  static {
    for (Class<?> holder : List.of(TextShims.class, CollectionShims.class, ClockShims.class)) {
      for (Method method : sorted(Stream.of(holder.getDeclaredMethods()))) {
        Shim mark = method.getAnnotation(Shim.class);
        for (String entry : mark == null ? new String[0] : mark.value()) {
          SHIMS.computeIfAbsent(entry, unused -> new ArrayList<>()).add(method);
        }
      }
    }
  }

  /**
   * A method or a constructor of the catalog, resolved for one class.
   *
   * @param overloads all of its overloads, so that one which is not listed is denied, and never
   *     mistaken for a near one that is
   * @param prices those of the listed overloads
   * @param passesSelf whether the overloads are shims that take the receiver first
   */
  public record Member(
      String entry,
      String name,
      Signatures signatures,
      List<? extends Executable> overloads,
      Map<Executable, Price> prices,
      boolean isShimmed,
      boolean passesSelf) {
    /** An overload's signature in the catalog. */
    public String signatureOf(Executable overload) {
      return Signatures.of(
          List.of(overload.getParameterTypes())
              .subList(passesSelf ? 1 : 0, overload.getParameterCount()));
    }
  }

  private record Key(Class<?> type, boolean isStatic, String name) {}

  private final String language;
  private final Map<String, String> allowed;
  private final Set<String> catalog;
  private final Function<Class<?>, String> prefix;
  private final Map<Key, Member> members = new ConcurrentHashMap<>();

  /**
   * {@code prefix} gives what stands before a member's name in the language's entries for a kind.
   */
  public JavaLibrary(Sandbox sandbox, String language, Function<Class<?>, String> prefix) {
    this.language = language;
    this.allowed = sandbox.allowed(language);
    this.catalog = sandbox.catalog(language);
    this.prefix = prefix;
  }

  String language() {
    return language;
  }

  public boolean allowsType(String name) {
    return "type".equals(allowed.get(name));
  }

  /** Whether the catalog has a member of a value, or a static one of a class, allowed or not. */
  public boolean knows(Object receiver, String name) {
    if (members.containsKey(keyOf(receiver, name))) {
      return true;
    }
    for (Class<?> owner : ownersOf(receiver)) {
      if (catalog.contains(entryOf(receiver, owner, name))) {
        return true;
      }
    }
    return false;
  }

  private static Key keyOf(Object receiver, String name) {
    return new Key(
        receiver instanceof Class<?> type ? type : receiver.getClass(),
        receiver instanceof Class,
        name);
  }

  /** The getter that a property stands for, if the catalog has one. */
  public @Nullable String getterOf(Object receiver, String property) {
    String capital =
        property.isEmpty() ? "" : Character.toUpperCase(property.charAt(0)) + property.substring(1);
    return capital.isEmpty()
        ? null
        : knows(receiver, "get" + capital)
            ? "get" + capital
            : knows(receiver, "is" + capital) ? "is" + capital : null;
  }

  private static List<Class<?>> ownersOf(Object receiver) {
    return receiver instanceof Class<?> type ? List.of(type) : JavaKinds.of(receiver);
  }

  private String entryOf(Object receiver, Class<?> owner, String name) {
    return (receiver instanceof Class ? JavaKinds.nameOf(owner) + "." : prefix.apply(owner)) + name;
  }

  /**
   * The member that a name means on a value, or on a class. It is denied unless the policy allows
   * it.
   */
  public Member find(JavaRun state, Object receiver, String name) {
    Key key = keyOf(receiver, name);
    Member known = members.get(key);
    if (known != null) {
      return known;
    }
    if (key.isStatic() && !allowsType(JavaKinds.nameOf(key.type()))) {
      throw state.deny(JavaKinds.nameOf(key.type()));
    }
    // A denial for a wider kind covers the narrower ones.
    for (Class<?> owner : ownersOf(receiver)) {
      String entry = entryOf(receiver, owner, name);
      if (catalog.contains(entry) && !allowed.containsKey(entry)) {
        throw state.deny(entry);
      }
    }
    for (Class<?> owner : ownersOf(receiver)) {
      String entry = entryOf(receiver, owner, name);
      String words = allowed.get(entry);
      if (words != null && !words.equals("inherited")) {
        return members.computeIfAbsent(key, unused -> member(key, entry, owner, words));
      }
    }
    throw state.deny(entryOf(receiver, ownersOf(receiver).get(0), name));
  }

  private static Member member(Key key, String entry, Class<?> owner, String words) {
    String name = key.name();
    List<Method> shims = SHIMS.get(owner.getSimpleName() + "." + name);
    // Numbers differ in their methods, and their classes are all public.
    Class<?> type =
        owner == Number.class && key.type().getPackageName().equals("java.lang")
            ? key.type()
            : owner;
    List<? extends Executable> overloads =
        shims != null
            ? shims
            : name.equals("new")
                ? sorted(Stream.of(type.getConstructors()))
                : sorted(
                    Stream.of(type.getMethods())
                        .filter(
                            method ->
                                method.getName().equals(name)
                                    && Modifier.isStatic(method.getModifiers()) == key.isStatic()));
    boolean passesSelf =
        shims != null
            && (!key.isStatic()
                || (shims.get(0).getParameterCount() > 0
                    && shims.get(0).getParameterTypes()[0] == Class.class));
    Member member =
        new Member(
            entry,
            name,
            new Signatures(words.equals("constant") ? "" : words),
            overloads,
            new IdentityHashMap<>(),
            shims != null,
            passesSelf);
    for (Executable overload : overloads) {
      Price price = member.signatures().priceOf(member.signatureOf(overload));
      if (price != null) {
        member.prices().put(overload, price);
      }
    }
    return member;
  }

  /** Reflection's own order differs from JVM to JVM. */
  private static <T extends Executable> List<T> sorted(Stream<T> overloads) {
    return overloads
        .sorted(Comparator.comparing(Executable::isSynthetic).thenComparing(Executable::toString))
        .toList();
  }

  /** Calls a member of a value, or a static one or {@code new} of a class. */
  public @Nullable Object call(
      JavaRun state, Object receiver, String name, @Nullable Object[] arguments) {
    Member member = find(state, receiver, name);
    state.budget().charge(1);
    return call(
        state,
        member,
        receiver.getClass().isArray() ? JavaValues.asList(receiver) : receiver,
        arguments);
  }

  /** Calls the overload that the arguments pick, behind its price. */
  public static @Nullable Object call(
      JavaRun state, Member member, Object self, @Nullable Object[] arguments) {
    Overloads.Choice choice = choose(state, member, self, arguments);
    return state
        .java()
        .payFor(
            requireNonNull(member.prices().get(choice.overload())),
            new Operands(member.entry(), self, arguments, null),
            () -> invoke(state, member, self, choice));
  }

  /** As {@link #call}, for an engine's own code that has paid already. */
  public static @Nullable Object invoke(
      JavaRun state, Member member, Object self, @Nullable Object[] arguments) {
    return invoke(state, member, self, choose(state, member, self, arguments));
  }

  private static Overloads.Choice choose(
      JavaRun state, Member member, Object self, @Nullable Object[] arguments) {
    @Nullable Object[] all = arguments;
    if (member.passesSelf()) {
      all = new Object[arguments.length + 1];
      all[0] = self;
      System.arraycopy(arguments, 0, all, 1, arguments.length);
    }
    Overloads.Choice choice = Overloads.choose(member.overloads(), all);
    // The plain language might convert the arguments in its own way, so this is a denial and no
    // failure.
    if (choice == null) {
      throw state.deny(member.entry() + " with these arguments");
    }
    if (!member.prices().containsKey(choice.overload())) {
      throw state.deny(member.entry() + member.signatureOf(choice.overload()));
    }
    return choice;
  }

  private static @Nullable Object invoke(
      JavaRun state, Member member, Object self, Overloads.Choice choice) {
    try {
      return choice.overload() instanceof Method method
          ? method.invoke(self, choice.arguments())
          : ((Constructor<?>) choice.overload()).newInstance(choice.arguments());
    } catch (InvocationTargetException e) {
      throw JavaValues.<RuntimeException>rethrow(requireNonNullElse(e.getCause(), e));
    } catch (ReflectiveOperationException e) {
      throw state.deny(member.entry() + " with these arguments");
    }
  }

  public boolean isConstant(Class<?> type, String name) {
    return "constant".equals(allowed.get(JavaKinds.nameOf(type) + "." + name));
  }

  public @Nullable Object constant(JavaRun state, Class<?> type, String name) {
    String entry = find(state, type, name).entry();
    if (!isConstant(type, name)) {
      throw state.deny("reading " + entry + " as a property");
    }
    try {
      return type == System.class ? TextShims.CONSOLE : type.getField(name).get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(entry, e);
    }
  }
}
