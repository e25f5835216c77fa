package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import groovy.lang.Range;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.RandomAccess;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.codehaus.groovy.runtime.DefaultGroovyMethods;
import org.jspecify.annotations.Nullable;

/**
 * The entries that the sandbox implements itself, because the library's version dispatches by name,
 * reads the host, or can make a result of any size in one go.
 */
final class Builtins {
  /** The entries that also need an ability from the views' section. */
  static final Map<String, String> ABILITIES =
      Map.of(
          "java.lang.Math.random",
          "Script.random",
          "java.util.Random.new",
          "Script.random",
          "java.util.concurrent.ThreadLocalRandom.current",
          "Script.random",
          "java.util.Collections.shuffle",
          "Script.random",
          "java.lang.System.currentTimeMillis",
          "Script.clock",
          "Script.print",
          "Script.print",
          "Script.println",
          "Script.print",
          "java.util.regex.Pattern.compile",
          "Script.regex");

  private interface Member {
    @Nullable Object apply(Session session, Object self, @Nullable Object[] arguments);
  }

  private static final Map<String, Action> TABLE = new HashMap<>();

  static {
    defineHost();
    defineText();
    defineCollections();
    defineIndexing();
    defineConstructors();
  }

  private Builtins() {}

  static @Nullable Action find(String entry) {
    return TABLE.get(entry);
  }

  private static void define(String entries, Member member) {
    for (String entry : entries.split(" ", -1)) {
      TABLE.put(
          entry,
          (session, self, arguments) ->
              member.apply(session, requireNonNullElse(self, Builtins.class), arguments));
    }
  }

  private static @Nullable Object library(
      Session session, Object self, String name, @Nullable Object... arguments) {
    return session.members().library(self, name, arguments).apply(session, self, arguments);
  }

  private static Object literal(Session session, List<?> typeAndDigits) {
    BigDecimal number =
        new BigDecimal(Values.numeral(session, Values.text(session, typeAndDigits.get(1))));
    Values.admit(session, number);
    return switch (Values.text(session, typeAndDigits.get(0))) {
      case "Long" -> (Object) number.longValue();
      case "Float" -> (Object) number.floatValue();
      case "BigInteger" -> number.toBigInteger();
      default -> number;
    };
  }

  static Action lowered(String name) {
    if (name.equals(Lowering.NUMBER)) {
      return (session, parts, none) -> literal(session, (List<?>) requireNonNull(parts));
    }
    return (session, parts, none) -> {
      String text = join(session, Values.itemsOf(session, requireNonNull(parts)), "");
      if (name.equals(Lowering.ASSERTION_FAILED)) {
        throw new AssertionError(text.equals("null") ? "an assertion failed" : text);
      }
      return text;
    };
  }

  /** The few methods that Groovy's null answers. */
  static Action onNull(String name) {
    return (session, self, arguments) ->
        switch (name) {
          case "toString" -> "null";
          case "equals", "is" -> arguments[0] == null;
          case "each", "find" -> null;
          case "plus" ->
              arguments[0] instanceof String text
                  ? Values.admit(session, "null" + text)
                  : Casts.number(null);
          default -> Gate.call(session, new ArrayList<>(), name, arguments);
        };
  }

  private static void defineHost() {
    define(
        "Script.print Script.println",
        (session, self, arguments) -> {
          session.run().print(arguments.length == 0 ? "" : Values.text(session, arguments[0]));
          return null;
        });
    define(
        "java.lang.System.currentTimeMillis", (session, self, arguments) -> session.run().clock());
    define(
        "java.lang.Math.random", (session, self, arguments) -> session.run().random().nextDouble());
    define(
        "java.util.concurrent.ThreadLocalRandom.current",
        (session, self, arguments) -> session.run().random());
    define(
        "java.util.Random.new",
        (session, self, arguments) ->
            arguments.length == 0
                ? session.run().random()
                : new Random(Casts.number(arguments[0]).longValue()));
    define(
        "java.util.Collections.shuffle List.shuffle",
        (session, self, arguments) -> {
          List<?> list = self instanceof List<?> own ? own : (List<?>) requireNonNull(arguments[0]);
          Collections.shuffle(list, session.run().random());
          return list;
        });
    define(
        "List.shuffled",
        (session, self, arguments) ->
            DefaultGroovyMethods.shuffled((List<?>) self, session.run().random()));
    define(
        "Throwable.getMessage", (session, self, arguments) -> Values.messageOf((Throwable) self));
    define(
        "Throwable.toString",
        (session, self, arguments) ->
            self.getClass().getName() + ": " + Values.messageOf((Throwable) self));
    define("Object.is", (session, self, arguments) -> self == arguments[0]);
    define("Object.equals", (session, self, arguments) -> self.equals(arguments[0]));
    define(
        "Object.hashCode",
        (session, self, arguments) -> {
          // An identity hash differs from run to run, which a cached decision could not follow.
          if (!Values.isScalar(self)
              && !(self instanceof Provider)
              && !(self instanceof ServiceUrl)
              && !(self instanceof List || self instanceof Character)) {
            throw session.deny("hashCode of " + Values.describe(self));
          }
          return self.hashCode();
        });
  }

  private static void defineText() {
    define("Object.toString", (session, self, arguments) -> Values.text(session, self));
    define(
        "java.lang.String.valueOf java.util.Objects.toString",
        (session, self, arguments) -> Values.text(session, arguments[0]));
    define("String.name", (session, self, arguments) -> self);
    define(
        "String.plus",
        (session, self, arguments) -> join(session, Arrays.asList(self, arguments[0]), ""));
    define(
        "String.leftShift",
        (session, self, arguments) ->
            new StringBuilder(join(session, Arrays.asList(self, arguments[0]), "")));
    define(
        "StringBuilder.append StringBuilder.leftShift",
        (session, self, arguments) ->
            ((StringBuilder) self).append(Values.text(session, arguments[0])));
    define(
        "String.replace",
        (session, self, arguments) -> {
          String sought = Values.text(session, arguments[0]);
          return join(
              session,
              sought.isEmpty()
                  ? List.of(self)
                  : Arrays.asList(((String) self).split(Pattern.quote(sought), -1)),
              Values.text(session, arguments[1]));
        });
    define(
        "String.replaceAll",
        (session, self, arguments) -> Regexes.replace(session, self, arguments, true));
    define(
        "String.replaceFirst",
        (session, self, arguments) -> Regexes.replace(session, self, arguments, false));
    define(
        "String.matches",
        (session, self, arguments) -> Regexes.matcher(session, arguments[0], self).matches());
    define("String.bitwiseNegate", (session, self, arguments) -> Regexes.compile(session, self));
    define(
        "java.util.regex.Pattern.compile",
        (session, self, arguments) ->
            Regexes.compile(
                session,
                (arguments.length > 1
                            && (Casts.number(arguments[1]).intValue() & Pattern.CASE_INSENSITIVE)
                                != 0
                        ? "(?i)"
                        : "")
                    + Values.text(session, arguments[0])));
    define(
        "Pattern.matcher",
        (session, self, arguments) -> Regexes.matcher(session, self, arguments[0]));
    define(
        "Collection.join",
        (session, self, arguments) ->
            join(
                session,
                (Collection<?>) self,
                arguments.length == 0 ? "" : Values.text(session, arguments[0])));
    define(
        "java.lang.String.join",
        (session, self, arguments) ->
            join(
                session,
                arguments.length == 2
                    ? Values.itemsOf(session, requireNonNull(arguments[1]))
                    : Arrays.asList(arguments).subList(1, arguments.length),
                Values.text(session, arguments[0])));
    define(
        "java.util.stream.Collectors.joining",
        (session, self, arguments) ->
            Collectors.collectingAndThen(
                Collectors.toList(),
                items ->
                    join(
                        session,
                        items,
                        arguments.length == 0 ? "" : Values.text(session, arguments[0]))));
    define(
        "java.lang.String.format Script.sprintf",
        (session, self, arguments) -> format(session, arguments));
  }

  private static String join(Session session, Collection<?> items, String separator) {
    StringJoiner text = new StringJoiner(separator);
    for (Object item : items) {
      session.budget().check(Limit.STRING_LENGTH, text.add(Values.text(session, item)).length());
    }
    session.scales().text(text.length());
    return text.toString();
  }

  private static String format(Session session, @Nullable Object[] arguments) {
    String format = Values.text(session, arguments[0]);
    List<?> values =
        arguments.length == 2 && arguments[1] instanceof List<?> list
            ? Values.itemsOf(session, list)
            : Arrays.asList(arguments).subList(1, arguments.length);
    // No width beyond three digits, and no conversion that reads the clock's zone or an identity.
    if (!format.matches("(?s)(?:[^%]++|%[-+ 0,]{0,3}[0-9]{0,3}(?:\\.[0-9]{1,2})?[sdfxXb%])*+")) {
      throw session.deny("a format beyond %s, %d, %f, %x and %b with short widths");
    }
    session
        .scales()
        .text(
            format.length()
                + format.chars().filter(c -> c == '%').count() * 1000
                + session.scales().weigh(values));
    return String.format(
        Locale.ROOT,
        format,
        values.stream()
            .map(value -> Values.isScalar(value) ? value : Values.text(session, value))
            .toArray());
  }

  private static void defineCollections() {
    define(
        "Range.contains",
        (session, self, arguments) -> Operators.inRange(session, (Range<?>) self, arguments[0]));
    define(
        "Collection.grep",
        (session, self, arguments) ->
            new ArrayList<>(
                Values.itemsOf(session, self).stream()
                    .filter(
                        item ->
                            arguments.length == 0
                                ? Casts.isTrue(item)
                                : Operators.isCase(session, arguments[0], item))
                    .toList()));
    define(
        "Collection.sum",
        (session, self, arguments) -> {
          RuleClosure mapper =
              arguments.length > 0 && arguments[arguments.length - 1] instanceof RuleClosure closure
                  ? closure
                  : null;
          boolean started = arguments.length > (mapper == null ? 0 : 1);
          Object sum = started ? arguments[0] : null;
          for (Object item : Values.itemsOf(session, self)) {
            Object value = mapper == null ? item : mapper.invoke(new Object[] {item});
            session.budget().charge(1);
            sum =
                !started
                    ? value
                    : sum instanceof Integer a && value instanceof Integer b
                        ? (Object) (a + b)
                        : Gate.call(session, sum, "plus", new Object[] {value});
            started = true;
          }
          return sum;
        });
    define(
        "Collection.collate",
        (session, self, arguments) ->
            DefaultGroovyMethods.collate(
                (Collection<?>) self,
                Math.max(
                    1,
                    Math.min(
                        Casts.number(arguments[0]).intValue(), ((Collection<?>) self).size()))));

    for (String name : List.of("take", "takeRight")) {
      define(
          "Collection." + name,
          (session, self, arguments) ->
              library(
                  session,
                  self,
                  name,
                  Math.min(Casts.number(arguments[0]).intValue(), ((Collection<?>) self).size())));
    }
    define(
        "Collection.toArray",
        (session, self, arguments) ->
            Casts.cast(
                session,
                self,
                arguments.length == 1 && arguments[0] instanceof Object[] model
                    ? model.getClass()
                    : Object[].class,
                false));
    define(
        "Map.withDefault",
        (session, self, arguments) ->
            library(session, new LinkedHashMap<>((Map<?, ?>) self), "withDefault", arguments[0]));
    define(
        "java.util.Collections.unmodifiableList",
        (session, self, arguments) ->
            Collections.unmodifiableList(Values.itemsOf(session, requireNonNull(arguments[0]))));
    define(
        "java.util.Comparator.naturalOrder", (session, self, arguments) -> naturalOrder(session));
    define(
        "java.util.Comparator.reverseOrder",
        (session, self, arguments) -> naturalOrder(session).reversed());
  }

  /** Each comparison is a step, so that no chain of comparators runs for free. */
  private static Comparator<Object> naturalOrder(Session session) {
    return (left, right) -> {
      session.budget().charge(1);
      return Operators.compare(left, right);
    };
  }

  /**
   * Given a string, the library's {@code getAt} and {@code putAt} reach any property by reflection.
   */
  private static void defineIndexing() {
    define(
        "Object.getAt",
        (session, self, arguments) ->
            Gate.property(session, self, Values.text(session, arguments[0])));
    define("Map.getAt", (session, self, arguments) -> ((Map<?, ?>) self).get(arguments[0]));
    define(
        "Map.putAt",
        (session, self, arguments) -> library(session, self, "put", arguments[0], arguments[1]));
    define(
        "Collection.getAt String.getAt Matcher.getAt",
        (session, self, arguments) -> {
          Object key =
              arguments.length == 1 ? arguments[0] : new ArrayList<>(Arrays.asList(arguments));
          if (key instanceof Integer index
              && index >= 0
              && self instanceof List<?> list
              && self instanceof RandomAccess) {
            return self instanceof ArgumentView || index < list.size() ? list.get(index) : null;
          }
          if (key instanceof String name) {
            return Gate.property(session, self, name);
          }
          if (!(key instanceof Number && self instanceof String)) {
            session.scales().walk(self);
          }
          if (key instanceof Number index) {
            return library(session, self, "getAt", index.intValue());
          }
          if (key instanceof Range && !(self instanceof Matcher)) {
            return library(session, self, "getAt", key);
          }
          List<Integer> indexes =
              Values.itemsOf(session, requireNonNull(key)).stream()
                  .map(index -> Casts.number(index).intValue())
                  .toList();
          session.scales().pairs(self instanceof RandomAccess ? 1 : self, indexes);
          return library(session, self, "getAt", indexes);
        });
    define(
        "List.putAt",
        (session, self, arguments) -> {
          int index = Casts.number(arguments[0] instanceof Number ? arguments[0] : null).intValue();
          session.budget().check(Limit.COLLECTION_SIZE, index + 1L);
          session
              .scales()
              .items(self instanceof RandomAccess ? index - ((List<?>) self).size() : index);
          return library(session, self, "putAt", index, arguments[1]);
        });
  }

  private static void defineConstructors() {
    collection("ArrayList", ArrayList::new);
    collection("LinkedList", LinkedList::new);
    // Insertion order in place of hash order, which for some values differs from run to run.
    collection("HashSet", LinkedHashSet::new);
    collection("LinkedHashSet", LinkedHashSet::new);
    collection("TreeSet", () -> new TreeSet<>(naturalOrder(Session.current())));
    map("HashMap", LinkedHashMap::new);
    map("LinkedHashMap", LinkedHashMap::new);
    map("TreeMap", () -> new TreeMap<>(naturalOrder(Session.current())));
    define(
        "java.lang.StringBuilder.new",
        (session, self, arguments) ->
            new StringBuilder(contents(session, arguments) instanceof String text ? text : ""));
    for (String type :
        List.of(
            "Exception", "RuntimeException", "IllegalArgumentException", "IllegalStateException")) {
      define(
          "java.lang." + type + ".new",
          (session, self, arguments) ->
              session
                  .members()
                  .metaClass((Class<?>) self)
                  .invokeConstructor(
                      new Object[] {
                        arguments.length == 0 ? "" : Values.text(session, arguments[0])
                      }));
    }
  }

  /** A constructor's argument, unless it is a capacity, which is checked and not used. */
  private static @Nullable Object contents(Session session, @Nullable Object[] arguments) {
    Object first = arguments.length == 0 ? null : arguments[0];
    if (first instanceof RuleClosure || first instanceof Comparator) {
      throw session.deny("a collection with a comparator of its own");
    }
    if (!(first instanceof Number capacity)) {
      return first;
    }
    session.scales().items(capacity.longValue());
    return null;
  }

  private static void collection(String name, Supplier<Collection<@Nullable Object>> empty) {
    define(
        "java.util." + name + ".new",
        (session, self, arguments) -> {
          Collection<@Nullable Object> made = empty.get();
          Object items = contents(session, arguments);
          if (items != null) {
            made.addAll(Values.itemsOf(session, items));
          }
          return made;
        });
  }

  private static void map(String name, Supplier<Map<@Nullable Object, @Nullable Object>> empty) {
    define(
        "java.util." + name + ".new",
        (session, self, arguments) -> {
          Map<@Nullable Object, @Nullable Object> made = empty.get();
          if (contents(session, arguments) instanceof Map<?, ?> entries) {
            made.putAll(entries);
          }
          return made;
        });
  }
}
