package io.routebox.engine.internal.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.Limit;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The shims that make text or use regular expressions. */
@SuppressWarnings("UnusedMethod") // JavaLibrary finds them.
final class TextShims {
  /** No width beyond three digits, and no conversion that reads the clock's zone or an identity. */
  private static final Pattern FORMAT =
      Pattern.compile(
          "(?s)(?:[^%]++|%(?:[1-9]\\$)?[-+ 0,(#]{0,3}[0-9]{0,3}(?:\\.[0-9]{1,2})?[sSdfeExXobBcn%])*+");

  private static final int REFUSED_FLAGS = Pattern.COMMENTS | Pattern.CANON_EQ;

  /**
   * What a script gets for {@code System.out} and {@code System.err}. Nothing is ever written to
   * it.
   */
  static final PrintStream CONSOLE = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);

  private TextShims() {}

  @Shim("PrintStream.println")
  static void println(PrintStream console) {
    print(console, "");
  }

  @Shim({"PrintStream.print", "PrintStream.println"})
  static void print(PrintStream console, @Nullable Object value) {
    JavaRun.current().run().print(JavaValues.text(JavaRun.current(), value));
  }

  @Shim("PrintStream.printf")
  static void printf(PrintStream console, String format, @Nullable Object @Nullable ... values) {
    print(console, format(format, values).stripTrailing());
  }

  @Shim("URLDecoder.decode")
  static String decode(String text, String charset) {
    return decode(text, charset(charset));
  }

  @Shim("URLDecoder.decode")
  static String decode(String text, Charset charset) {
    return URLDecoder.decode(text, charset);
  }

  @Shim("String.format")
  static String format(String format, @Nullable Object @Nullable ... given) {
    @Nullable Object[] values = given == null ? new Object[1] : given;
    JavaRun state = JavaRun.current();
    if (!FORMAT.matcher(format).matches()) {
      throw state.deny("a format with a time, a hash or a width of more than three digits");
    }
    long longest = 0;
    for (Object value : values) {
      state.java().print(value, false);
      longest = Math.max(longest, state.java().weigh(value).characters());
    }
    double uses = (double) format.chars().filter(c -> c == '%').count();
    state.java().charge(uses * 4);
    state.java().text(format.length() + uses * (double) (100 + longest));
    return String.format(Locale.ROOT, format, values);
  }

  @Shim("String.toLowerCase")
  static String lower(String self) {
    return self.toLowerCase(Locale.ROOT);
  }

  @Shim("String.toLowerCase")
  static String lower(String self, Locale locale) {
    return self.toLowerCase(locale);
  }

  @Shim("String.toUpperCase")
  static String upper(String self) {
    return self.toUpperCase(Locale.ROOT);
  }

  @Shim("String.toUpperCase")
  static String upper(String self, Locale locale) {
    return self.toUpperCase(locale);
  }

  @Shim("String.formatted")
  static String formatted(String self, @Nullable Object @Nullable ... values) {
    return format(self, values);
  }

  @Shim("String.join")
  static String join(CharSequence separator, CharSequence... items) {
    return join(separator, Arrays.asList(items));
  }

  @Shim("String.join")
  static String join(CharSequence separator, Collection<? extends CharSequence> items) {
    return joined(items, separator, "", "");
  }

  @Shim("Collectors.joining")
  static Collector<CharSequence, ?, String> joining() {
    return joining("");
  }

  @Shim("Collectors.joining")
  static Collector<CharSequence, ?, String> joining(CharSequence separator) {
    return joining(separator, "", "");
  }

  @Shim("Collectors.joining")
  static Collector<CharSequence, ?, String> joining(
      CharSequence separator, CharSequence prefix, CharSequence suffix) {
    return Collectors.collectingAndThen(
        Collectors.<CharSequence>toList(), items -> joined(items, separator, prefix, suffix));
  }

  private static String joined(
      Collection<? extends CharSequence> items,
      CharSequence separator,
      CharSequence prefix,
      CharSequence suffix) {
    StringJoiner text = new StringJoiner(separator, prefix, suffix);
    JavaRun state = JavaRun.current();
    state.java().items(items.size());
    for (CharSequence item : items) {
      state.budget().check(Limit.STRING_LENGTH, text.add(item).length());
    }
    state.java().text(text.length());
    return text.toString();
  }

  @Shim("String.replace")
  static String replace(String self, CharSequence sought, CharSequence with) {
    String target = sought.toString();
    double count = 0;
    for (int at = self.indexOf(target);
        at >= 0 && at < self.length();
        at = self.indexOf(target, at + Math.max(1, target.length()))) {
      count++;
    }
    JavaRun.current().java().text(self.length() + count * (with.length() - target.length()));
    return self.replace(sought, with);
  }

  @Shim("String.matches")
  static boolean matches(String self, String regex) {
    return Regexes.matcher(regex, self).matches();
  }

  @Shim("Pattern.matches")
  static boolean matchesStatically(String regex, CharSequence text) {
    return Regexes.matcher(regex, text).matches();
  }

  @Shim("Pattern.compile")
  static Pattern compile(String regex) {
    return Regexes.compile(regex, 0);
  }

  @Shim("Pattern.compile")
  static Pattern compile(String regex, int flags) {
    if ((flags & REFUSED_FLAGS) != 0) {
      throw JavaRun.current().deny("a regular expression with the flag x or c");
    }
    return Regexes.compile(regex, flags);
  }

  @Shim("Pattern.matcher")
  static Matcher matcher(Pattern self, CharSequence text) {
    return Regexes.matcher(self, text);
  }

  @Shim("Pattern.split")
  static String[] split(Pattern self, CharSequence text) {
    Regexes.trial(self, text);
    return self.split(text);
  }

  @Shim("String.replaceAll")
  static String replaceAll(String self, String regex, String with) {
    return replaceAll(Regexes.matcher(regex, self), with);
  }

  @Shim("String.replaceFirst")
  static String replaceFirst(String self, String regex, String with) {
    return replaceFirst(Regexes.matcher(regex, self), with);
  }

  @Shim("Matcher.replaceAll")
  static String replaceAll(Matcher self, String with) {
    return Regexes.replace(self, found -> with, true);
  }

  @Shim("Matcher.replaceFirst")
  static String replaceFirst(Matcher self, String with) {
    return Regexes.replace(self, found -> with, false);
  }

  // The others that take a charset's name would look for its provider.
  @Shim("MessageDigest.getInstance")
  static MessageDigest digest(String algorithm) throws GeneralSecurityException {
    if (!algorithm.matches("(?i)MD5|SHA-?(1|256|512)?")) {
      throw JavaRun.current().deny("the digest " + algorithm);
    }
    return MessageDigest.getInstance(algorithm);
  }

  @Shim("Charset.forName")
  static Charset charset(String name) {
    if (!name.matches("(?i)UTF-?(8|16|16BE|16LE)|(US-)?ASCII|ISO-8859-1|GBK")) {
      throw JavaRun.current().deny("the charset " + name);
    }
    return Charset.forName(name);
  }

  @Shim("String.getBytes")
  static byte[] bytes(String self) {
    return self.getBytes(UTF_8);
  }

  @Shim("String.getBytes")
  static byte[] bytes(String self, String charset) {
    return self.getBytes(charset(charset));
  }

  @Shim("String.getBytes")
  static byte[] bytes(String self, Charset charset) {
    return self.getBytes(charset);
  }

  @Shim("String.new")
  static String string(CharSequence text) {
    return text.toString();
  }

  @Shim("String.new")
  static String string(byte[] bytes) {
    return new String(bytes, UTF_8);
  }

  @Shim("String.new")
  static String string(byte[] bytes, String charset) {
    return new String(bytes, charset(charset));
  }

  @Shim("String.new")
  static String string(byte[] bytes, Charset charset) {
    return new String(bytes, charset);
  }
}
