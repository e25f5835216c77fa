package io.routebox.engine.groovy;

import static io.routebox.engine.groovy.Builtins.define;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.Limit;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The {@link Builtins} that make strings. */
@SuppressWarnings("UnnecessaryStringBuilder") // Scripts get the builder itself.
final class TextBuiltins {
  private TextBuiltins() {}

  static void defineText() {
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

  static String join(Session session, Collection<?> items, String separator) {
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
}
