package io.routebox.policy;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import java.nio.file.Files;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An approvals file: the hashes of the scripts that may run.
 *
 * @param notes for each approved hash, what the reviewer wrote beside it, or an empty string
 * @param terms for each hash whose approval is limited, how
 */
public record Approvals(Map<String, String> notes, Map<String, Terms> terms) {
  /**
   * The limits of one approval.
   *
   * @param services interface names, each of which may end in {@code *}; none stands for all
   * @param force the only value of that setting with which the script may run, or null for any
   * @param priority likewise
   */
  public record Terms(
      List<String> services,
      @Nullable Instant expires,
      @Nullable Boolean force,
      @Nullable Integer priority) {
    /** No limits. */
    public static final Terms NONE = new Terms(List.of(), null);

    /** Copies the services. */
    public Terms {
      services = List.copyOf(services);
    }

    /** Limits that bind none of the rule's settings. */
    public Terms(List<String> services, @Nullable Instant expires) {
      this(services, expires, null, null);
    }

    /** Whether a rule with these settings may run. */
    public boolean allows(boolean ruleForce, int rulePriority) {
      return (force == null || force == ruleForce)
          && (priority == null || priority == rulePriority);
    }

    /** The settings that are bound, as in {@code force true and priority 5}, or an empty string. */
    public String settings() {
      return (force == null ? "" : "force " + force)
          + (force == null || priority == null ? "" : " and ")
          + (priority == null ? "" : "priority " + priority);
    }

    /** Whether a service, or all that a pattern matches, is among the services. */
    public boolean covers(String service) {
      return services.isEmpty()
          || services.stream()
              .anyMatch(
                  name ->
                      name.endsWith("*")
                          ? service.startsWith(name.substring(0, name.length() - 1))
                          : name.equals(service));
    }

    /**
     * Reads a service's name.
     *
     * @throws IllegalArgumentException if it is none
     */
    public static String serviceOf(String text) {
      if (!text.strip().matches("[^\\s*/:,]+\\*?|\\*")) {
        throw new IllegalArgumentException(
            "expected an interface's name such as com.foo.BarService or com.foo.*, without a group or a version");
      }
      return text.strip();
    }

    /**
     * Reads a time with its offset, or a date, which stands for its start in UTC.
     *
     * @throws IllegalArgumentException if it is neither
     */
    public static Instant expiryOf(String text) {
      try {
        return OffsetDateTime.parse(text.contains("T") ? text.strip() : text.strip() + "T00:00Z")
            .toInstant();
      } catch (DateTimeParseException e) {
        throw new IllegalArgumentException(
            "expected a date such as 2027-03-01, or a time such as 2027-03-01T18:00:00+08:00", e);
      }
    }
  }

  private static final int FORMAT_VERSION = 3;
  private static final Pattern HASH = Pattern.compile("sha256:[0-9a-f]{64}");

  /** Copies the notes, keeping their order. */
  public Approvals {
    notes = Collections.unmodifiableMap(new LinkedHashMap<>(notes));
    Set<String> approved = notes.keySet();
    terms =
        terms.entrySet().stream()
            .filter(
                entry -> approved.contains(entry.getKey()) && !entry.getValue().equals(Terms.NONE))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** Approvals without limits. */
  public Approvals(Map<String, String> notes) {
    this(notes, Map.of());
  }

  /**
   * Reads a file or a {@code classpath:} resource. A file that does not exist approves nothing.
   *
   * @throws DocumentException with the place and the cause, if it cannot be used
   */
  public static Approvals load(String location) {
    boolean isFile = !location.startsWith(PolicyReader.CLASSPATH);
    if (isFile && Files.notExists(PolicyReader.pathOf(location))) {
      return new Approvals(Map.of());
    }
    return parse(
        location,
        isFile
            ? TextFile.read(PolicyReader.pathOf(location), InputLimit.APPROVALS)
            : PolicyReader.textOf(location));
  }

  /**
   * Reads the text of a file. {@code source} names it in errors.
   *
   * @throws DocumentException with the place and the cause, if it cannot be used
   */
  public static Approvals parse(String source, String text) {
    Map<String, String> notes = new LinkedHashMap<>();
    Map<String, Terms> terms = new HashMap<>();
    for (YamlNode file : YamlNode.parseAll(source, text)) {
      file.withKeys(List.of("version", "approved"));
      YamlNode version = file.require("version");
      if (version.integer(1, Integer.MAX_VALUE) > FORMAT_VERSION) {
        throw version.error(
            "this release reads approvals formats up to "
                + FORMAT_VERSION
                + ", not "
                + version.text()
                + "; upgrade Routebox");
      }
      for (YamlNode entry : file.get("approved").map(YamlNode::list).orElse(List.of())) {
        YamlNode node =
            entry.isMap()
                ? entry
                    .withKeys(List.of("hash", "note", "services", "expires", "force", "priority"))
                    .require("hash")
                : entry;
        String hash = node.text().strip().toLowerCase(Locale.ROOT);
        if (!HASH.matcher(hash).matches()) {
          throw node.error("expected sha256: and 64 hex digits");
        }
        Terms limits = entry.isMap() ? termsOf(entry) : Terms.NONE;
        if (!limits.equals(requireNonNullElse(terms.put(hash, limits), limits))) {
          throw node.error("the hash is listed twice, with other limits; merge the two");
        }
        notes.put(hash, entry.isMap() ? entry.get("note").map(YamlNode::text).orElse("") : "");
      }
    }
    return new Approvals(notes, terms);
  }

  /** A limit that is left blank must not stand for none. */
  private static Terms termsOf(YamlNode entry) {
    YamlNode services = entry.map().get("services");
    YamlNode expires = entry.map().get("expires");
    YamlNode force = entry.map().get("force");
    YamlNode priority = entry.map().get("priority");
    if (services != null && (entry.get("services").isEmpty() || services.list().isEmpty())) {
      throw services.error("'services' names none; leave it out to approve the script for all");
    }
    return new Terms(
        services == null
            ? List.of()
            : services.list().stream().map(name -> read(name, Terms::serviceOf)).toList(),
        expires == null ? null : read(expires, Terms::expiryOf),
        force == null ? null : force.bool(),
        priority == null ? null : (int) priority.integer(Integer.MIN_VALUE, Integer.MAX_VALUE));
  }

  private static <T> T read(YamlNode node, Function<String, T> reader) {
    try {
      return reader.apply(node.text());
    } catch (IllegalArgumentException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a script of this hash may run now, for some service. */
  public boolean approves(String hash) {
    Instant expires = terms.getOrDefault(hash, Terms.NONE).expires();
    return notes.containsKey(hash) && (expires == null || Instant.now().isBefore(expires));
  }

  /** Whether a script of this hash may run now, for a service with this interface name. */
  public boolean approves(String hash, String service) {
    return approves(hash) && terms.getOrDefault(hash, Terms.NONE).covers(service);
  }

  /**
   * The text of the file, in the oldest format that can hold it. An entry's limits stand before its
   * hash, so that no part of the text approves more than the whole.
   */
  public String toYaml() {
    // With the count, revoking the last entry does not look like a file that was cut short.
    StringBuilder out =
        new StringBuilder(
            "# The scripts that may run ("
                + notes.size()
                + "). Maintained by 'routebox approve'.\n");
    out.append(
            "version: "
                + (terms.isEmpty()
                    ? 1
                    : terms.values().stream().allMatch(limits -> limits.settings().isEmpty())
                        ? 2
                        : FORMAT_VERSION)
                + "\napproved:")
        .append(notes.isEmpty() ? " []\n" : "\n");
    notes.forEach(
        (hash, note) -> {
          StringJoiner entry = new StringJoiner("\n    ", "  - ", "\n");
          Terms limits = terms.getOrDefault(hash, Terms.NONE);
          if (!limits.services().isEmpty()) {
            entry.add(
                limits.services().stream()
                    .map(Text::quoted)
                    .collect(Collectors.joining(", ", "services: [", "]")));
          }
          if (limits.expires() != null) {
            entry.add("expires: " + limits.expires());
          }
          if (limits.force() != null) {
            entry.add("force: " + limits.force());
          }
          if (limits.priority() != null) {
            entry.add("priority: " + limits.priority());
          }
          entry.add("hash: " + hash);
          if (!note.isEmpty()) {
            entry.add("note: " + Text.quoted(note));
          }
          out.append(entry);
        });
    return out.toString();
  }
}
