package io.routebox.internal.source;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.document.YamlNode;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one part of a stored bundle that changes: which revision is live, and what operators have set
 * on top of it. It is a JSON object, in which the command line also keeps the history.
 *
 * @param revision null if there are no rules
 * @param disabled names of rules
 * @param drains when each ends, by {@code HOST} or {@code HOST:PORT}
 */
public record Pointer(
    String bundle, @Nullable String revision, Set<String> disabled, Map<String, Instant> drains) {
  /** The config centre's group, for pointers and revisions. */
  public static final String GROUP = "routebox";

  public static final String PREFIX = "bundle.";
  public static final int MAX_LENGTH = 256 << 10;

  private static final int FORMAT = 1;
  private static final Pattern ADDRESS =
      Pattern.compile("([\\w.-]{1,253}|\\[[\\p{XDigit}:.]{2,45}])(:[1-9]\\d{0,4})?");

  public Pointer {
    disabled = Collections.unmodifiableSet(new TreeSet<>(disabled));
    drains = Collections.unmodifiableMap(new TreeMap<>(drains));
  }

  public static Pointer to(String bundle, @Nullable String revision) {
    return new Pointer(bundle, revision, Set.of(), Map.of());
  }

  public Pointer withRevision(@Nullable String other) {
    return new Pointer(bundle, other, disabled, drains);
  }

  /** The drains that have not ended. */
  public Map<String, Instant> drainsNow() {
    Map<String, Instant> left = new TreeMap<>(drains);
    left.values().removeIf(Instant.now()::isAfter);
    return left;
  }

  public static boolean isRevision(String text) {
    return text.matches("[0-9a-f]{16}");
  }

  public static boolean isAddress(String text) {
    return ADDRESS.matcher(text).matches();
  }

  /** Throws a {@link DocumentException} for a text that is malformed or in a later format. */
  public static Pointer parse(String source, String text) {
    if (text.length() > MAX_LENGTH) {
      throw new DocumentException(source, "is too large for a bundle's pointer");
    }
    YamlNode top = YamlNode.parse(source, text);
    Packing.checkFormat(source, top.require("format").integer(0, Integer.MAX_VALUE), FORMAT);
    String bundle = top.require("bundle").text();
    String revision = top.get("revision").map(YamlNode::text).orElse(null);
    if (!Bundle.isName(bundle)
        || !top.map().containsKey("revision")
        || (revision != null && !isRevision(revision))) {
      throw top.error("expected the names of a bundle and a revision");
    }
    Map<String, Instant> drains = new HashMap<>();
    top.require("drains")
        .map()
        .forEach((address, until) -> drains.put(address, endOf(address, until)));
    return new Pointer(
        bundle,
        revision,
        top.require("disabled").list().stream().map(YamlNode::text).collect(Collectors.toSet()),
        drains);
  }

  private static Instant endOf(String address, YamlNode until) {
    try {
      if (isAddress(address)) {
        return Instant.parse(until.text());
      }
    } catch (DateTimeException e) {
      // Reported below.
    }
    throw until.error("expected an address, and the time at which its drain ends");
  }

  /** One line. */
  public String toJson() {
    return "{\"format\": "
        + FORMAT
        + ", \"bundle\": "
        + Text.quoted(bundle)
        + ", \"revision\": "
        + (revision == null ? "null" : Text.quoted(revision))
        + ", \"disabled\": "
        + disabled.stream().map(Text::quoted).collect(Collectors.joining(", ", "[", "]"))
        + ", \"drains\": "
        + drains.entrySet().stream()
            .map(
                drain ->
                    Text.quoted(drain.getKey()) + ": " + Text.quoted(drain.getValue().toString()))
            .collect(Collectors.joining(", ", "{", "}"))
        + "}";
  }

  /** The rules that consumers get from a revision under this pointer. */
  public List<Rule> rulesOf(@Nullable Bundle content) {
    return Stream.concat(
            Stream.ofNullable(content)
                .flatMap(one -> one.rules().stream())
                .map(
                    rule ->
                        disabled.contains(rule.key().orElseThrow())
                            ? rule.withEnabled(false)
                            : rule),
            drains.entrySet().stream().map(drain -> drainOf(drain.getKey(), drain.getValue())))
        .toList();
  }

  /** A drain runs last and without force, so it never takes a call's last provider. */
  private static Rule drainOf(String address, Instant until) {
    return Rule.condition(
            "=> " + (address.matches(".*:\\d+") ? "address" : "host") + " != " + address)
        .withKey("drain " + address)
        .withPriority(Integer.MIN_VALUE)
        .withRuntime(true)
        .withUntil(until);
  }
}
