package io.routebox.engine.groovy.library;

import static io.routebox.engine.groovy.library.Builtins.define;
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
    define("Object.toString", (state, self, arguments) -> ScriptValues.text(state, self));
    define(
        "java.lang.String.valueOf java.util.Objects.toString",
        (state, self, arguments) -> ScriptValues.text(state, arguments[0]));
    define("String.name", (state, self, arguments) -> self);
    define(
        "String.plus",
        (state, self, arguments) -> join(state, Arrays.asList(self, arguments[0]), ""));
    define(
        "String.leftShift",
        (state, self, arguments) ->
            new StringBuilder(join(state, Arrays.asList(self, arguments[0]), "")));
    define(
        "StringBuilder.append StringBuilder.leftShift",
        (state, self, arguments) ->
            ((StringBuilder) self).append(ScriptValues.text(state, arguments[0])));
    define(
        "String.replace",
        (state, self, arguments) -> {
          String sought = ScriptValues.text(state, arguments[0]);
          return join(
              state,
              sought.isEmpty()
                  ? List.of(self)
                  : Arrays.asList(((String) self).split(Pattern.quote(sought), -1)),
              ScriptValues.text(state, arguments[1]));
        });
    define(
        "String.replaceAll",
        (state, self, arguments) -> Regexes.replace(state, self, arguments, true));
    define(
        "String.replaceFirst",
        (state, self, arguments) -> Regexes.replace(state, self, arguments, false));
    define(
        "String.matches",
        (state, self, arguments) -> Regexes.matcher(state, arguments[0], self).matches());
    define("String.bitwiseNegate", (state, self, arguments) -> Regexes.compile(state, self));
    define(
        "java.util.regex.Pattern.compile",
        (state, self, arguments) ->
            Regexes.compile(
                state,
                (arguments.length > 1
                            && (Casts.number(arguments[1]).intValue() & Pattern.CASE_INSENSITIVE)
                                != 0
                        ? "(?i)"
                        : "")
                    + ScriptValues.text(state, arguments[0])));
    define(
        "Pattern.matcher", (state, self, arguments) -> Regexes.matcher(state, self, arguments[0]));
    define(
        "Collection.join",
        (state, self, arguments) ->
            join(
                state,
                (Collection<?>) self,
                arguments.length == 0 ? "" : ScriptValues.text(state, arguments[0])));
    define(
        "java.lang.String.join",
        (state, self, arguments) ->
            join(
                state,
                arguments.length == 2
                    ? ScriptValues.itemsOf(state, requireNonNull(arguments[1]))
                    : Arrays.asList(arguments).subList(1, arguments.length),
                ScriptValues.text(state, arguments[0])));
    define(
        "java.util.stream.Collectors.joining",
        (state, self, arguments) ->
            Collectors.collectingAndThen(
                Collectors.toList(),
                items ->
                    join(
                        state,
                        items,
                        arguments.length == 0 ? "" : ScriptValues.text(state, arguments[0]))));
    define(
        "java.lang.String.format Script.sprintf",
        (state, self, arguments) -> format(state, arguments));
  }

  static String join(GroovyRun state, Collection<?> items, String separator) {
    StringJoiner text = new StringJoiner(separator);
    for (Object item : items) {
      state.budget().check(Limit.STRING_LENGTH, text.add(ScriptValues.text(state, item)).length());
    }
    state.weigher().text(text.length());
    return text.toString();
  }

  private static String format(GroovyRun state, @Nullable Object[] arguments) {
    String format = ScriptValues.text(state, arguments[0]);
    List<?> values =
        arguments.length == 2 && arguments[1] instanceof List<?> list
            ? ScriptValues.itemsOf(state, list)
            : Arrays.asList(arguments).subList(1, arguments.length);
    // No width beyond three digits, and no conversion that reads the clock's zone or an identity.
    if (!format.matches("(?s)(?:[^%]++|%[-+ 0,]{0,3}[0-9]{0,3}(?:\\.[0-9]{1,2})?[sdfxXb%])*+")) {
      throw state.deny("a format beyond %s, %d, %f, %x and %b with short widths");
    }
    state
        .weigher()
        .text(
            format.length()
                + format.chars().filter(c -> c == '%').count() * 1000
                + state.weigher().weigh(values).characters());
    return String.format(
        Locale.ROOT,
        format,
        values.stream()
            .map(value -> ScriptValues.isScalar(value) ? value : ScriptValues.text(state, value))
            .toArray());
  }
}
