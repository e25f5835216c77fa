package io.routebox.policy;

import io.routebox.document.DocumentException;
import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * What rules may do and spend. Immutable. Policies are files, so that a reviewer can read and
 * compare them; there is no way to build one in code.
 */
public final class Policy {
  /** What happens to a call when one of its rules is refused, fails or passes a limit. */
  public enum OnFailure {
    /** The rule is left out, and the other rules still run. */
    SKIP,
    /** The call gets no provider. */
    BLOCK
  }

  /** Where scripts run. */
  public enum Isolation {
    /** In the consumer's own JVM. */
    EMBEDDED,
    /** In child JVMs, which needs the {@code engine-worker} module. */
    PROCESS,
    /**
     * In child JVMs that the kernel keeps from files, the network and other processes. It needs
     * Linux.
     */
    CONFINED
  }

  /**
   * One thing that a policy sets, allows or hides.
   *
   * @param setting as in a policy file, such as {@code limits.steps} or {@code allow.groovy}
   * @param origin the file and line that it comes from
   */
  public record Entry(String setting, String value, String origin) {}

  private final String name;
  private final Settings settings;
  private final NamePatterns hiddenAttachments;
  private final NamePatterns hiddenParameters;
  private final NamePatterns hiddenHeaders;
  private final NamePatterns shownHeaders;

  Policy(String name, Settings settings) {
    this.name = name;
    this.settings = settings;
    this.hiddenAttachments = new NamePatterns(settings.members(Settings.HIDDEN_ATTACHMENTS));
    this.hiddenHeaders = new NamePatterns(settings.members(Settings.HIDDEN_HEADERS));
    this.shownHeaders = new NamePatterns(settings.members(Settings.SHOWN_HEADERS));
    this.hiddenParameters = new NamePatterns(settings.members(Settings.HIDDEN_PARAMETERS));
  }

  /** The built-in policy named {@code default}. */
  public static Policy defaults() {
    return load("default");
  }

  /**
   * Loads {@code default}, {@code strict}, a file, or a {@code classpath:} resource.
   *
   * @throws DocumentException with the place and the cause, if the policy cannot be used
   */
  public static Policy load(String nameOrFile) {
    return new Policy(nameOrFile, PolicyReader.load(nameOrFile));
  }

  /**
   * Reads the text of a policy file. What it extends is looked for from the working directory.
   *
   * @param name stands for the text in errors
   * @throws DocumentException with the place and the cause, if the policy cannot be used
   */
  public static Policy parse(String name, String text) {
    return new Policy(name, PolicyReader.parse(name, text));
  }

  /** The one name of the language that a rule's {@code type} stands for. */
  public static String languageOf(String type) {
    String lower = type.strip().toLowerCase(Locale.ROOT);
    return switch (lower) {
      case "js", "nashorn", "graal.js", "ecmascript" -> "javascript";
      case "jruby" -> "ruby";
      default -> lower;
    };
  }

  /** The name or file that this policy was loaded by. */
  public String name() {
    return name;
  }

  /** The value of a limit. */
  public long limit(Limit limit) {
    return Long.parseLong(settings.value(Settings.LIMITS + limit.key()));
  }

  /** What a rule's failure does to the call. */
  public OnFailure onFailure() {
    return OnFailure.valueOf(settings.value(Settings.ON_FAILURE).toUpperCase(Locale.ROOT));
  }

  /** Where scripts run. */
  public Isolation isolation() {
    return Isolation.valueOf(settings.value(Settings.ISOLATION).toUpperCase(Locale.ROOT));
  }

  /**
   * Whether decisions may be keyed on values that are derived from a call, such as {@code id % 100
   * < 5}.
   */
  public boolean derivedReads() {
    return Boolean.parseBoolean(settings.value(Settings.DERIVED_READS));
  }

  /** The zone of a time for which a script names none, unless that is the JVM's. */
  public Optional<ZoneId> timeZone() {
    return settings.value(Settings.TIME_ZONE).equals("utc")
        ? Optional.of(ZoneId.of("UTC"))
        : Optional.empty();
  }

  /** The file or {@code classpath:} resource that must list a script's hash, if there is one. */
  public Optional<String> approvals() {
    return settings.members(Settings.APPROVALS).stream().findFirst();
  }

  /** All that this policy sets, allows and hides. */
  public List<Entry> entries() {
    return settings.entries().stream()
        .filter(
            entry ->
                !entry.setting().startsWith(Settings.ALLOW)
                    || isInUse(entry.setting().substring(Settings.ALLOW.length())))
        .toList();
  }

  private boolean isInUse(String section) {
    return section.equals(Sandbox.VIEWS) || languages().contains(section);
  }

  /** The languages that scripts may be written in. */
  public Set<String> languages() {
    return settings.members(Settings.LANGUAGES);
  }

  /**
   * The methods of argument classes that scripts may call, each as {@code class.method} or {@code
   * package.*}.
   */
  public Set<String> accessors() {
    return settings.members(Settings.ACCESSORS);
  }

  /** Whether rules see an attachment as absent. */
  public boolean hidesAttachment(String attachment) {
    return hiddenAttachments.match(attachment);
  }

  /** Whether rules see a header of an HTTP request, or a parameter of its query, as absent. */
  public boolean hidesHeader(String header) {
    return hiddenHeaders.match(header) && !shownHeaders.match(header);
  }

  /** Whether rules see a URL parameter as absent. */
  public boolean hidesParameter(String parameter) {
    // Dubbo finds "default.owner", and "find.owner" for the method find, under the name "owner".
    int from = 0;
    do {
      if (hiddenParameters.match(parameter.substring(from))) {
        return true;
      }
      from = parameter.indexOf('.', from) + 1;
    } while (from > 0);
    return false;
  }

  Set<String> allowed(String section) {
    return settings.members(Settings.ALLOW + section);
  }

  @Override
  public String toString() {
    return name;
  }
}
