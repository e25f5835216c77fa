package io.routebox.document;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * YAML 1.1, as Dubbo reads its rules: {@code off} is a boolean, {@code 010} is eight, and of two
 * equal keys the later one counts. Routebox's own files are read more strictly.
 */
public final class Yaml11 {
  private static final Pattern TRUE = Pattern.compile("yes|Yes|YES|true|True|TRUE|on|On|ON");
  private static final Pattern FALSE = Pattern.compile("no|No|NO|false|False|FALSE|off|Off|OFF");
  private static final Pattern INTEGER =
      Pattern.compile(
          "([-+]?)(?:0b_*([01][01_]*)|0_*([0-7][0-7_]*)|0x_*(\\p{XDigit}[\\p{XDigit}_]*)"
              + "|(0|[1-9][0-9_]*(?::[0-5]?[0-9])*))");
  private static final int[] RADIX_OF_GROUP = {2, 8, 16, 10};
  private static final int MAX_NUMBER_LENGTH = 100;

  /**
   * The parser has no {@code \L} and {@code \P}, so they pass it as {@code \/} and a noncharacter.
   */
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\LP]");

  private static final Map<String, String> DISGUISES =
      Map.of("\\L", "\\/\uFDD0", "\\P", "\\/\uFDD1");

  private Yaml11() {}

  /** Parses every document of a text, leaving out the empty ones. */
  public static List<YamlNode> parseAll(String source, String text) {
    String disguised =
        ESCAPE
            .matcher(text)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        DISGUISES.getOrDefault(escape.group(), escape.group())));
    return YamlReader.read(source, disguised.replace('\u0085', '\n'), /* yaml11= */ true);
  }

  static String restoreEscapes(String value, boolean doubleQuoted) {
    return doubleQuoted
        ? value.replace("/\uFDD0", "\u2028").replace("/\uFDD1", "\u2029")
        : value.replace("\\/\uFDD0", "\\L").replace("\\/\uFDD1", "\\P");
  }

  /**
   * A value as Java prints it once it is read: a boolean as {@code true} or {@code false}, a whole
   * number in decimal digits, and other text as it stands.
   *
   * @throws DocumentException if it is a list or a map
   */
  public static String printed(YamlNode node) {
    YamlNode.Scalar scalar = node.scalar();
    String text = scalar.text();
    if (scalar.plain() || scalar.type().equals("bool")) {
      String word = scalar.plain() ? text : text.toLowerCase(Locale.ROOT);
      if (TRUE.matcher(word).matches() || FALSE.matcher(word).matches()) {
        return Boolean.toString(TRUE.matcher(word).matches());
      }
    }
    Matcher number = INTEGER.matcher(text);
    return (scalar.plain() || scalar.type().equals("int"))
            && text.length() <= MAX_NUMBER_LENGTH
            && number.matches()
        ? valueOf(number).toString()
        : text;
  }

  private static BigInteger valueOf(Matcher number) {
    int form = 0;
    while (number.group(form + 2) == null) {
      form++;
    }
    BigInteger value = BigInteger.ZERO;
    // Colons part the digits of a number in base 60.
    for (String digits : number.group(form + 2).replace("_", "").split(":", -1)) {
      value =
          value.multiply(BigInteger.valueOf(60)).add(new BigInteger(digits, RADIX_OF_GROUP[form]));
    }
    return number.group(1).equals("-") ? value.negate() : value;
  }
}
