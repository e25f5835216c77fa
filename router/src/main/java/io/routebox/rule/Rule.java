package io.routebox.rule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One routing rule: its text and its settings. Immutable.
 *
 * <p>Reading a rule never throws. A malformed one is a rule with a {@link #defect}, which a router
 * refuses and reports while the other rules still run.
 */
public final class Rule {
  static final String CONDITION = "condition";
  static final String SCRIPT = "script";

  /**
   * The order in which rules run: Dubbo's YAML conditions, the service's and then the
   * application's, and then all others by priority. It never depends on the order in which they
   * arrived.
   */
  public static final Comparator<Rule> RUN_ORDER =
      Comparator.comparingInt(Rule::stage)
          .thenComparing(Comparator.comparingInt(Rule::priority).reversed())
          .thenComparing(Rule::firstHash)
          .thenComparingInt(rule -> rule.draft.position)
          .thenComparing(Rule::hash)
          .thenComparing(Rule::force)
          .thenComparing(rule -> rule.title().orElse(""));

  /**
   * Where a rule was read.
   *
   * @param line on which the rule starts, from 1
   */
  public record Origin(String source, int line) {
    @Override
    public String toString() {
      return source + ":" + line;
    }
  }

  private final Draft draft;
  private final String hash;

  Rule(Draft draft) {
    this.draft = draft.copy();
    this.hash = hashOf(draft.type(), draft.text);
  }

  /** Reads a rule URL, or else a bare condition, which applies to every service. */
  public static Rule parse(String urlOrCondition) {
    return RuleUrl.isUrl(urlOrCondition)
        ? RuleUrl.parse(urlOrCondition)
        : condition(urlOrCondition.strip());
  }

  /** A condition, {@code when => then}, for every service. */
  public static Rule condition(String text) {
    return new Rule(new Draft(CONDITION, text));
  }

  /** A script for every service. {@code type} names its language, such as {@code groovy}. */
  public static Rule script(String type, String text) {
    Draft draft = new Draft(SCRIPT, text);
    draft.language = Policy.languageOf(type);
    return new Rule(draft);
  }

  /**
   * Stands for a YAML rule whose source cannot be reached, so that nobody knows whether there is
   * one. A router refuses it, and so reports the cause and treats calls as the policy's {@code
   * onFailure} says. With a {@link #withKey key}, the last good version stays in force.
   */
  public static Rule unavailable(String cause) {
    Draft draft = new Draft(SCRIPT, "");
    draft.yaml = true;
    draft.defect = new RuleError(RuleError.Kind.FAILED, cause, 0, 0);
    return new Rule(draft);
  }

  /** This rule with another {@link #force}. */
  public Rule withForce(boolean force) {
    return with(copy -> copy.force = force);
  }

  /** This rule with another {@link #runtime}. */
  public Rule withRuntime(boolean runtime) {
    return with(copy -> copy.runtime = runtime);
  }

  /** This rule with another {@link #priority}. */
  public Rule withPriority(int priority) {
    return with(copy -> copy.priority = priority);
  }

  /** This rule switched on or off. */
  public Rule withEnabled(boolean enabled) {
    return with(copy -> copy.enabled = enabled);
  }

  /** This rule as a {@link #shadow}, or as a live one. */
  public Rule withShadow(boolean shadow) {
    return with(copy -> copy.shadow = shadow);
  }

  /** This rule under a {@link #key}. */
  public Rule withKey(String key) {
    return with(copy -> copy.key = key);
  }

  /** This rule for other consumers. */
  public Rule withScope(Scope scope) {
    return with(copy -> copy.scope = scope);
  }

  /** This rule with an {@link #until end}. */
  public Rule withUntil(Instant until) {
    return with(copy -> copy.until = until);
  }

  /**
   * This rule as it stands at a time, whatever the clock says: skipped if it has {@linkplain #until
   * ended} by then, and else without an end.
   */
  public Rule asOf(Instant time) {
    Instant end = draft.until;
    return end == null
        ? this
        : with(
            copy -> {
              copy.until = null;
              copy.skipReason = time.isBefore(end) ? copy.skipReason : "the rule ended at " + end;
            });
  }

  Rule with(Consumer<Draft> change) {
    Draft copy = draft.copy();
    change.accept(copy);
    return new Rule(copy);
  }

  /** {@code condition}, {@code script}, or the scheme of a kind that is plugged in. */
  public String kind() {
    return draft.kind;
  }

  /** Whether this is a script. */
  public boolean isScript() {
    return draft.kind.equals(SCRIPT);
  }

  /** A script's language under its one name; for any other rule, its kind. */
  public String type() {
    return draft.type();
  }

  /** The condition or the script. */
  public String text() {
    return draft.text;
  }

  /**
   * {@code sha256:} and the digest of the type, a line feed and the text. Line endings count as
   * line feeds and space at the end is left out, so saving a file another way keeps its hash.
   */
  public String hash() {
    return hash;
  }

  /** The consumers that the rule is for. */
  public Scope scope() {
    return draft.scope;
  }

  /** Whether the rule is switched on. */
  public boolean enabled() {
    return draft.enabled;
  }

  /**
   * Whether the rule has no effect, and is only compared with the rules that it would {@linkplain
   * #replaces replace} or join.
   */
  public boolean shadow() {
    return draft.shadow;
  }

  /**
   * Whether this is a version of another rule: one for the same consumers, with the same key or the
   * same text. In a bundle, only the name counts.
   */
  public boolean replaces(Rule other) {
    if (draft.bundle != null || other.draft.bundle != null) {
      return title().equals(other.title());
    }
    return scope().equals(other.scope())
        && (hash.equals(other.hash) || (key().isPresent() && key().equals(other.key())));
  }

  /** Whether an empty result stands. If not, it voids the rule. */
  public boolean force() {
    return draft.force;
  }

  /** Whether the rule is meant to be decided for each call. If not, it runs ahead of calls. */
  public boolean runtime() {
    return draft.runtime;
  }

  /** Higher runs first. */
  public int priority() {
    return draft.priority;
  }

  /**
   * What makes a later rule an update of this one: a YAML rule's {@code key}, or the {@code name}
   * of a rule URL or of a bundle's rule. While an update is refused, the last good version stays in
   * force.
   */
  public Optional<String> key() {
    return Optional.ofNullable(draft.key);
  }

  /** The name of the {@link Bundle} that the rule belongs to. */
  public Optional<String> bundle() {
    return Optional.ofNullable(draft.bundle);
  }

  /**
   * The {@linkplain Bundle#revision revision} that a bundle's rule was read from. It has no part in
   * {@link #equals}.
   */
  public Optional<String> revision() {
    return Optional.ofNullable(draft.revision);
  }

  /** What logs and reports call a bundle's rule: {@code BUNDLE/NAME}. */
  public Optional<String> title() {
    return bundle().map(bundle -> bundle + "/" + draft.key);
  }

  /** The time from which a router skips the rule. */
  public Optional<Instant> until() {
    return Optional.ofNullable(draft.until);
  }

  /** The tables of its bundle that the rule can look keys up in, by name. */
  public Map<String, Table> tables() {
    return draft.tables;
  }

  /** Where the rule was read, if it came from a file or a named text. */
  public Optional<Origin> origin() {
    return Optional.ofNullable(draft.origin);
  }

  /** Whether the rule came from one of Dubbo's YAML documents. */
  public boolean isYaml() {
    return draft.yaml;
  }

  /** Why the URL or the document around the rule's text could not be read. */
  public Optional<RuleError> defect() {
    return Optional.ofNullable(draft.defect);
  }

  /**
   * Why a valid rule is not Routebox's to run: it is of a kind that Dubbo's own routers run, or a
   * registry's entry that stands for no rule. A router skips it.
   */
  public Optional<String> skipReason() {
    return Optional.ofNullable(draft.skipReason);
  }

  /** What is odd about the URL or the document around the rule's text. */
  public List<String> warnings() {
    return draft.warnings;
  }

  /**
   * The rule URL to register. The same rule always gives the same URL.
   *
   * @throws IllegalStateException if the rule's scope names no service, or it has a {@link
   *     #skipReason}
   */
  public String toUrl() {
    return RuleUrl.format(this);
  }

  private int stage() {
    return !draft.yaml || !draft.kind.equals(CONDITION)
        ? 2
        : draft.scope instanceof Scope.Application ? 1 : 0;
  }

  /** The conditions of one YAML document stay together, at the place of the first. */
  private String firstHash() {
    return requireNonNullElse(draft.firstHash, hash);
  }

  private static String hashOf(String type, String text) {
    return "sha256:" + Sha256.of(bytesOf(type + "\n" + text.stripTrailing().replace("\r\n", "\n")));
  }

  /**
   * UTF-8, which has no form for half a surrogate pair. Java writes {@code ?} for one, so two texts
   * would share a hash; here it gets three bytes that no well-formed text has.
   */
  private static byte[] bytesOf(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int from = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      if (Character.getType(c) == Character.SURROGATE) {
        bytes.writeBytes(text.substring(from, i).getBytes(UTF_8));
        bytes.write(0xE0 | c >> 12);
        bytes.write(0x80 | (c >> 6 & 0x3F));
        bytes.write(0x80 | (c & 0x3F));
        from = i + 1;
      }
    }
    bytes.writeBytes(text.substring(from).getBytes(UTF_8));
    return bytes.toByteArray();
  }

  /** Rules are equal if they have the same effect, wherever they were read. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rule rule
        && hash.equals(rule.hash)
        && draft.effect().equals(rule.draft.effect());
  }

  @Override
  public int hashCode() {
    return 31 * hash.hashCode() + Objects.hashCode(draft.key);
  }

  /** The type and the start of the hash; never the rule's own text. */
  @Override
  public String toString() {
    return Text.printable(Text.shorten(type(), 30)) + " " + hash.substring(0, 19);
  }
}
