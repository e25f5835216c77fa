package io.routebox.engine.groovy.library;

import static io.routebox.engine.groovy.library.Builtins.define;
import static io.routebox.engine.groovy.library.Builtins.library;
import static io.routebox.engine.groovy.library.Builtins.shared;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.Limit;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.Overloads;
import io.routebox.engine.internal.library.Regexes;
import io.routebox.engine.internal.library.ScriptLocale;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.codehaus.groovy.runtime.EncodingGroovyMethods;
import org.codehaus.groovy.runtime.FormatHelper;
import org.jspecify.annotations.Nullable;

/** The {@link Builtins} that make strings. */
@SuppressWarnings("UnnecessaryStringBuilder") // Scripts get the builder itself.
final class TextBuiltins {
  private TextBuiltins() {}

  static void defineText() {
    define(
        "String.findAll",
        0,
        2,
        (state, self, arguments) -> {
          // Without a pattern, it goes through the characters.
          state.java().items(arguments.length == 0 ? state.java().extentOf(self) : 0);
          return library(state, self, "findAll", arguments);
        });
    define("Object.toString", 0, 0, (state, self, arguments) -> ScriptValues.text(state, self));
    define("Object.inspect", 0, 0, (state, self, arguments) -> FormatHelper.inspect(self));
    define("String.name", 0, 0, (state, self, arguments) -> self);
    define(
        "String.plus",
        1,
        1,
        (state, self, arguments) -> join(state, Arrays.asList(self, arguments[0]), ""));
    define(
        "String.leftShift",
        1,
        1,
        (state, self, arguments) ->
            new StringBuilder((String) self).append(appended(state, arguments[0])));
    define(
        "StringBuilder.leftShift",
        1,
        1,
        (state, self, arguments) -> ((StringBuilder) self).append(appended(state, arguments[0])));
    define(
        "String.minus",
        1,
        1,
        (state, self, arguments) ->
            arguments[0] instanceof Pattern pattern
                ? Regexes.replace(Regexes.matcher(pattern, (String) self), found -> "", false)
                : library(state, self, "minus", ScriptValues.text(state, arguments[0])));
    define(
        "String.replace",
        1,
        2,
        (state, self, arguments) ->
            arguments.length == 1 && arguments[0] instanceof Map<?, ?> pairs
                ? replaceEach(state, (String) self, pairs)
                : shared(state, self, "replace", arguments));
    define(
        "String.replaceAll",
        2,
        2,
        (state, self, arguments) -> replace(state, self, arguments, true));
    define(
        "String.replaceFirst",
        2,
        2,
        (state, self, arguments) -> replace(state, self, arguments, false));
    define(
        "String.matches",
        1,
        1,
        (state, self, arguments) -> matcher(state, arguments[0], self).matches());
    define(
        "String.bitwiseNegate",
        0,
        0,
        (state, self, arguments) -> Regexes.compile((String) self, 0));
    define(
        "Collection.join",
        0,
        1,
        (state, self, arguments) ->
            join(
                state,
                (Collection<?>) self,
                arguments.length == 0 || arguments[0] == null ? "" : (String) arguments[0]));
    define("Script.sprintf", 1, 255, (state, self, arguments) -> format(state, arguments));
    define(
        "List.encodeHex", 0, 0, (state, self, arguments) -> HexFormat.of().formatHex(bytes(self)));
    define(
        "List.encodeBase64",
        0,
        0,
        (state, self, arguments) -> Base64.getEncoder().encodeToString(bytes(self)));
    define("List.md5", 0, 0, (state, self, arguments) -> digest("MD5", self));
    define("List.sha256", 0, 0, (state, self, arguments) -> digest("SHA-256", self));
    define(
        "Date.format",
        1,
        2,
        (state, self, arguments) -> {
          SimpleDateFormat format = ScriptLocale.format((String) requireNonNull(arguments[0]));
          format.setTimeZone(
              arguments.length > 1
                  ? (TimeZone) requireNonNull(arguments[1])
                  : format.getTimeZone());
          return format.format(self);
        });
  }

  private static byte[] bytes(Object list) {
    return (byte[]) requireNonNull(Overloads.convert(list, byte[].class));
  }

  private static String digest(String algorithm, Object list) {
    try {
      return EncodingGroovyMethods.digest(bytes(list), algorithm);
    } catch (java.security.NoSuchAlgorithmException e) {
      throw new LinkageError(algorithm, e);
    }
  }

  /** Here Groovy leaves the text to Java. */
  private static String appended(GroovyRun state, @Nullable Object value) {
    return value instanceof char[] letters ? new String(letters) : JavaValues.text(state, value);
  }

  /** A matcher for operands as Groovy's operators take them. */
  static Matcher matcher(GroovyRun state, @Nullable Object regex, @Nullable Object text) {
    return Regexes.matcher(
        regex instanceof Pattern ? regex : ScriptValues.text(state, regex),
        ScriptValues.text(state, text));
  }

  private static String replace(
      GroovyRun state, Object text, @Nullable Object[] arguments, boolean all) {
    return Regexes.replace(
        matcher(state, arguments[0], text),
        found ->
            arguments[1] instanceof RuleClosure closure
                ? Matcher.quoteReplacement(
                    ScriptValues.text(state, closure.invoke(new Object[] {groups(state, found)})))
                : (String) requireNonNull(arguments[1]),
        all);
  }

  private static Object groups(GroovyRun state, Matcher matcher) {
    return matcher.groupCount() == 0
        ? matcher.group()
        : new ArrayList<>(
            IntStream.rangeClosed(0, matcher.groupCount())
                .mapToObj(matcher::group)
                .peek(state.java()::scan)
                .toList());
  }

  private static @Nullable Object replaceEach(GroovyRun state, String text, Map<?, ?> pairs) {
    double weight = (double) state.java().weigh(pairs).characters() + pairs.size();
    state.java().charge(text.length() * weight / 16);
    state.java().reserve(text.length() * weight);
    return library(state, text, "replace", pairs);
  }

  static String join(GroovyRun state, Collection<?> items, String separator) {
    StringJoiner text = new StringJoiner(separator);
    state.java().items(items.size());
    for (Object item : items) {
      state.budget().check(Limit.STRING_LENGTH, text.add(ScriptValues.text(state, item)).length());
    }
    state.java().text(text.length());
    return text.toString();
  }

  static String format(GroovyRun state, @Nullable Object[] arguments) {
    List<?> values =
        arguments.length == 2 && arguments[1] instanceof List<?> list
            ? ScriptValues.itemsOf(state, list)
            : Arrays.asList(arguments).subList(1, arguments.length);
    return (String)
        requireNonNull(shared(state, String.class, "format", arguments[0], values.toArray()));
  }
}
