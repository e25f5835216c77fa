package io.routebox.internal.load;

import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decides whether a script can read more of a call than its engine's walk has found. It goes by the
 * words of the text, strings included, and shares nothing with that walk, so syntax that the walk
 * does not know cannot hide a read.
 *
 * <p>A script reaches a member in one of two ways. It spells the name, and then the word is in its
 * text. Or it computes the name or goes through all members, and then it needs the owner as a
 * value, as in {@code invocation[name]}, and not only before a dot.
 */
public final class HiddenReads {
  /** How the entry among {@link Analysis#unknowns} starts. */
  public static final String UNKNOWN = "what the rule reads";

  private static final Map<CallData, Pattern> WORDS =
      new EnumMap<>(
          Map.of(
              CallData.METHOD, Pattern.compile("(?i)method_?name"),
              CallData.ARGUMENTS, Pattern.compile("(?i)arguments|parameter_?type"),
              CallData.ATTACHMENTS, Pattern.compile("(?i)attachment"),
              CallData.AVAILABILITY, Pattern.compile("(?i)(?<![a-z])(is_?)?available"),
              CallData.CLOCK,
                  Pattern.compile(
                      "\\b(now|today|between(?!\\?)|Date|DateTime|Time|\\w*Calendar|Clock)\\b|(?i:current_?time|nano_?time)"),
              CallData.RANDOM,
                  Pattern.compile("(?i)random|(?<![a-z])(rand|shuffled?|sample)(?![a-z])")));

  /**
   * A whole line that is a comment of plain words, in which nothing could end a string or another
   * comment.
   */
  private static final Pattern COMMENT = Pattern.compile("(?m)^[ \\t]*+(//|#)[\\w .,:%-]*+$");

  /** Ruby's literals may end at any punctuation. */
  private static final Pattern ODD_LITERAL = Pattern.compile("%[a-zA-Z]?[.,:%#_-]");

  /** A name that is not spelt out, or a walk over all of an object's members. */
  private static final Pattern COMPUTED =
      Pattern.compile(
          "(?<=[\\w$)\\]}'\"`.\\P{ASCII}])(?<!\\b(?:return|in|of|else|then|case|when))\\s*+\\[(?!\\s*+(-?\\d++\\s*+)?]|\\s*+'[\\w -]*+'\\s*+])"
              + "|\\w\\?\\[|[)\\]]\\?\\[|\\{\\s*+\\[|\\*/\\s*+\\[|\\.\\.\\.|\\*:|(\\.&?|::)\\s*+[\"'(/$]|[(,]\\s*+&(?!:\\w)"
              + "|\\bfor\\s*+\\((?:[^;()]*?\\s)?in\\b(?!\\s*+invokers\\b)"
              + "|\\b(stringify|entries|values|assign|getOwnProperty\\w*|getAt|getProperty|properties|subMap|to_sym|intern|to_proc|to_json|generate|with|tap)\\b");

  /** Groovy calls any method of any value by a computed name. */
  private static final Pattern COMPUTED_CALL =
      Pattern.compile("(\\.&?|::)\\s*+(\"[^\"]*\\$|\\(|\\$/)|\\\\u+\\p{XDigit}{4}");

  /** The call, or a class with a clock or random numbers, as a value. */
  private static final Pattern OWNER =
      Pattern.compile(
          "(?<![\\w.])(\\$?invocation|\\$?context|RpcContext)\\b(?!\\s*+[?&]?\\.(?!get\\w*Context|get_\\w*context|\\w*[cC]ontext|\\w*(erver|lient)_?[aA]ttachment|with|tap|then|itself|dup|getAt|getProperty|properties|to_|value|each|collect|find|as)\\w)"
              + "|\\bRpcContext\\b(?!\\.getContext\\(\\)\\.getAttachment\\()|(?<![\\w.])(this|binding|globalThis|arguments|route)\\b"
              + "|\\b(Java|Packages|JavaImporter|importPackage)\\b"
              + "|(?<![\\w.])(Math|routing|java|System|Collections|UUID|Instant|(Local|Zoned|Offset)\\w++)\\b(?!(\\.\\w++)++[(;\\s<])");

  /** A lone {@code route} gets the call by position, unless its parameters have the usual names. */
  private static final Pattern USUAL_ROUTE =
      Pattern.compile("\\broute\\s*+\\(invokers(, ?invocation(, ?context(, ?url)?)?)?\\)");

  /** An item of the providers' list, by any index. */
  private static final Pattern PROVIDER_AT = Pattern.compile("(?<![\\w.$])invokers\\s*+\\[");

  /** Any mention of that list that could give its name another value. */
  private static final Pattern REBINDS =
      Pattern.compile(
          "(?<!\\b(?:in|of|return) )\\binvokers\\b(?!\\s*+(\\?\\.|\\*\\.|[.\\[;]|\\z)|\\h*+\\R\\s*+[\\w}])");

  private HiddenReads() {}

  /**
   * The analysis with all that the script may read. Where that is not certain, it is everything,
   * and an unknown says why.
   */
  public static Analysis widen(Analysis found, String script) {
    String text = Normalizer.normalize(script, Normalizer.Form.NFKC);
    text = ODD_LITERAL.matcher(text).find() ? text : COMMENT.matcher(text).replaceAll("");
    text = USUAL_ROUTE.matcher(text).replaceAll("f()");
    text = REBINDS.matcher(text).find() ? text : PROVIDER_AT.matcher(text).replaceAll("f(");
    Set<CallData> data = EnumSet.noneOf(CallData.class);
    data.addAll(found.callData());
    Matcher computed = COMPUTED.matcher(text);
    Matcher call = COMPUTED_CALL.matcher(text);
    String doubt = null;
    if (call.find()) {
      doubt = "line " + lineOf(text, call) + " may compute a name";
    } else if (computed.find()) {
      // Providers are values everywhere.
      data.add(CallData.AVAILABILITY);
      doubt =
          OWNER.matcher(text).find()
              ? "line " + lineOf(text, computed) + " may reach a member without naming it"
              : null;
    }
    for (Map.Entry<CallData, Pattern> words : WORDS.entrySet()) {
      Matcher word = words.getValue().matcher(text);
      if (doubt == null && !data.contains(words.getKey()) && word.find()) {
        doubt =
            "line "
                + lineOf(text, word)
                + " has '"
                + word.group()
                + "' in a form that only a run can follow";
      }
    }
    List<String> unknowns = new ArrayList<>(found.unknowns());
    if (doubt != null) {
      data = EnumSet.allOf(CallData.class);
      unknowns.add(0, UNKNOWN + ": " + doubt);
    }
    return new Analysis(
        found.members(),
        data,
        found.maySelectNobody(),
        unknowns,
        found.warnings(),
        found.violations());
  }

  private static long lineOf(String text, Matcher found) {
    return 1 + text.substring(0, found.end()).chars().filter(c -> c == '\n').count();
  }
}
