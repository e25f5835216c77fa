package io.routebox.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes {@code condition://0.0.0.0/com.foo.BarService?category=routers&rule=...}. */
final class RuleUrl {
  static final String EMPTY = "empty";

  private static final Pattern START =
      Pattern.compile("\\s*+(?:/\\S*?/routers/)?[A-Za-z][\\w+.-]*+(://|%3[Aa]%2[Ff]%2[Ff])");
  private static final Pattern RULE_KEY = Pattern.compile("[?&]\\s*+rule\\s*+=");
  private static final Pattern ENCODED = Pattern.compile("[\\w%+.~*!'()/,:;$@-]*+");
  private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");
  private static final Pattern TRAILING_SETTING =
      Pattern.compile(
          "&(category|dynamic|enabled|force|runtime|priority|type|router|name|group|version|compatible_config|shadow)=[^&\\s=>]*+");
  private static final List<String> KEYS =
      List.of(
          "category",
          "dynamic",
          "enabled",
          "force",
          "runtime",
          "priority",
          "type",
          "router",
          "name",
          "group",
          "version",
          "interface",
          "compatible_config",
          "shadow",
          "rule");

  private final Draft draft;

  private RuleUrl(String text) {
    draft = new Draft(Rule.CONDITION, text);
  }

  static boolean isUrl(String text) {
    return START.matcher(text).lookingAt();
  }

  /** Whether a text is a URL whose rule, if it has one, is URL-encoded. */
  static boolean isEncoded(String text) {
    Matcher ruleKey = RULE_KEY.matcher(text);
    return isUrl(text)
        && (!ruleKey.find()
            || ENCODED
                .matcher(text.substring(ruleKey.end(), endOfRule(text, ruleKey.end())))
                .matches());
  }

  static Rule parse(String text) {
    RuleUrl reader = new RuleUrl(text.strip());
    try {
      reader.read(ServiceUrl.unwrap(text));
    } catch (IllegalArgumentException e) {
      if (reader.draft.skipReason == null) {
        reader.draft.defect =
            new RuleError(RuleError.Kind.SYNTAX, String.valueOf(e.getMessage()), 1, 1);
      }
    }
    return new Rule(reader.draft);
  }

  private void read(String text) {
    Matcher ruleKey = RULE_KEY.matcher(text);
    boolean hasRule = ruleKey.find();
    int start = hasRule ? ruleKey.end() : text.length();
    if (hasRule && text.charAt(ruleKey.start()) == '?' && text.indexOf('?') < ruleKey.start()) {
      throw new IllegalArgumentException(
          "the rule URL has a second ? before 'rule'; join parameters with &");
    }
    int end = endOfRule(text, start);
    ServiceUrl url = ServiceUrl.parse(text.substring(0, start) + text.substring(end));
    Map<String, String> parameters = url.parameters();
    if (url.protocol().equals(EMPTY)) {
      draft.kind = EMPTY;
      draft.skipReason = "empty:// is a registry's word for no rules";
      return;
    }
    // These two come first, so that no other fault keeps a rule from being off.
    draft.enabled = flag(parameters, "enabled", true);
    draft.shadow = flag(parameters, "shadow", false);
    if (draft.shadow && draft.enabled) {
      draft.warn("without enabled=false, consumers that know no shadows put the rule in force");
    }
    // A shadow is stored as disabled, so that those consumers leave it out.
    draft.enabled |= draft.shadow;
    if (!parameters.getOrDefault("compatible_config", "").isEmpty()) {
      draft.skipReason =
          "it is Dubbo Admin's copy for Dubbo 2.6 (compatible_config), which later consumers skip";
    }
    String router = parameters.getOrDefault("router", "").toLowerCase(Locale.ROOT);
    draft.kind =
        !router.isEmpty()
            ? router
            : url.protocol().equals("route") ? Rule.CONDITION : url.protocol();
    if (!draft.kind.matches("(?!route$)[a-z][\\w+.-]*")) {
      draft.kind = Rule.CONDITION;
      throw new IllegalArgumentException(
          "'router' must name a kind of rule, such as condition or script");
    }
    if (Pattern.compile("[?&\\s]").matcher(url.host() + url.service()).find()) {
      throw new IllegalArgumentException(
          "the host or the service has a space, ? or &; parameters start with one ? after the service");
    }
    if (url.service().isEmpty()) {
      throw new IllegalArgumentException(
          "the rule URL names no service; put it in the path, as in condition://0.0.0.0/com.foo.BarService");
    }
    draft.scope =
        new Scope.Service(
            url.host(),
            url.service(),
            parameters.getOrDefault("group", ""),
            parameters.getOrDefault("version", ""));
    readSettings(parameters);
    if (!hasRule) {
      String hint =
          parameters.keySet().stream()
              .map(key -> Text.didYouMean(key, List.of("rule")))
              .filter(found -> !found.isEmpty())
              .findFirst()
              .orElse("");
      throw new IllegalArgumentException("the rule URL has no 'rule' parameter" + hint);
    }
    if (RULE_KEY.matcher(text).find(end)) {
      throw new IllegalArgumentException("the rule URL has two 'rule' parameters");
    }
    String written = text.substring(start, end).strip();
    if (written.isEmpty()) {
      throw new IllegalArgumentException("'rule' is empty");
    }
    boolean encoded = ENCODED.matcher(written).matches();
    if (!encoded
        && !draft.kind.equals(Rule.SCRIPT)
        && text.substring(end).matches("&(group|version)=.*")) {
      throw new IllegalArgumentException(
          "'rule' is not URL-encoded, so the group or version after it could belong to the condition or to the URL; encode the rule");
    }
    draft.text = encoded ? decode(written) : unencoded(written);
  }

  /**
   * An encoded rule ends at the next parameter; any other, before the settings at the URL's end.
   */
  private static int endOfRule(String text, int start) {
    int next = text.indexOf('&', start);
    if (next < 0 || ENCODED.matcher(text.substring(start, next).strip()).matches()) {
      return next < 0 ? text.length() : next;
    }
    int end = text.length();
    for (int last = text.lastIndexOf('&');
        last >= start && TRAILING_SETTING.matcher(text).region(last, end).matches();
        last = text.lastIndexOf('&', last - 1)) {
      end = last;
    }
    return end;
  }

  private String unencoded(String written) {
    draft.warn(
        "'rule' is not URL-encoded; a registry needs it encoded, as 'routebox rules publish' does");
    boolean spaced = written.chars().anyMatch(Character::isWhitespace);
    boolean escapes = ESCAPE.matcher(written).find();
    if (!draft.kind.equals(Rule.SCRIPT)) {
      return (spaced ? written.matches("(?is).*%3[DE].*") : escapes || written.contains("+"))
          ? decode(written)
          : written;
    }
    if (!spaced && (escapes || written.contains("+"))) {
      throw new IllegalArgumentException(
          "'rule' is not fully URL-encoded, so its + or % could be an operator or an escape; encode the whole script");
    }
    return written;
  }

  private static String decode(String encoded) {
    String text;
    try {
      text = URLDecoder.decode(encoded, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'rule' has a % that is not followed by two hex digits; write a percent sign as %25", e);
    }
    if (text.indexOf(0xFFFD) >= 0 && !encoded.toUpperCase(Locale.ROOT).contains("%EF%BF%BD")) {
      throw new IllegalArgumentException(
          "'rule' does not decode as UTF-8; encode its text as UTF-8");
    }
    return text;
  }

  private void readSettings(Map<String, String> parameters) {
    String name = parameters.get("name");
    // Dubbo Admin writes name=null into every rule.
    draft.key = name == null || name.isEmpty() || name.equals("null") ? null : name;
    draft.force = flag(parameters, "force", false);
    draft.runtime = flag(parameters, "runtime", false);
    String type = parameters.getOrDefault("type", "");
    draft.language = type.isEmpty() ? draft.language : Policy.languageOf(type);
    String priority = parameters.getOrDefault("priority", "");
    try {
      draft.priority = priority.isEmpty() ? 0 : Integer.parseInt(priority);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'priority' must be a whole number, not '" + Text.shorten(priority, 40) + "'", e);
    }
    if (!"routers".equals(parameters.get("category"))) {
      draft.warn("without category=routers, a registry does not deliver the rule");
    }
    if (flag(parameters, "dynamic", true)) {
      draft.warn("without dynamic=false, a registry drops the rule when its publisher exits");
    }
    for (String key : parameters.keySet()) {
      String hint = KEYS.contains(key) ? "" : Text.didYouMean(key, KEYS);
      if (!hint.isEmpty()) {
        draft.warn("the parameter '" + Text.shorten(key, 40) + "' means nothing" + hint);
      }
    }
  }

  private boolean flag(Map<String, String> parameters, String key, boolean absent) {
    String value = parameters.getOrDefault(key, "");
    return value.isEmpty() ? absent : draft.flag(key, value);
  }

  static String format(Rule rule) {
    if (!(rule.scope() instanceof Scope.Service service)) {
      throw new IllegalStateException(
          "a rule URL needs a service, and this rule is for " + rule.scope());
    }
    if (rule.skipReason().isPresent()) {
      throw new IllegalStateException("the rule has no URL of its own: " + rule.skipReason().get());
    }
    Map<String, String> parameters =
        new HashMap<>(
            Map.of(
                "category",
                "routers",
                "dynamic",
                "false",
                "group",
                service.group(),
                "version",
                service.version(),
                "name",
                rule.key().orElse(""),
                "type",
                rule.isScript() ? rule.type() : "",
                "rule",
                URLEncoder.encode(rule.text(), UTF_8)));
    parameters.put("enabled", Boolean.toString(rule.enabled() && !rule.shadow()));
    parameters.put("shadow", rule.enabled() && rule.shadow() ? "true" : "");
    parameters.put("force", Boolean.toString(rule.force()));
    parameters.put("runtime", Boolean.toString(rule.runtime()));
    parameters.put("priority", Integer.toString(rule.priority()));
    parameters.values().removeIf(String::isEmpty);
    return ServiceUrl.of(rule.kind(), service.host(), 0, service.name(), parameters).toString();
  }
}
