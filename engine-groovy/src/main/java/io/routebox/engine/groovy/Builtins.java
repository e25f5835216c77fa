package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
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

  interface Member {
    @Nullable Object apply(Session session, Object self, @Nullable Object[] arguments);
  }

  private static final Map<String, Action> TABLE = new HashMap<>();

  static {
    defineHost();
    TextBuiltins.defineText();
    CollectionBuiltins.defineCollections();
    CollectionBuiltins.defineIndexing();
    Constructors.defineConstructors();
  }

  private Builtins() {}

  static @Nullable Action find(String entry) {
    return TABLE.get(entry);
  }

  static void define(String entries, Member member) {
    for (String entry : entries.split(" ", -1)) {
      TABLE.put(
          entry,
          (session, self, arguments) ->
              member.apply(session, requireNonNullElse(self, Builtins.class), arguments));
    }
  }

  static @Nullable Object library(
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
      String text = TextBuiltins.join(session, Values.itemsOf(session, requireNonNull(parts)), "");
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
}
