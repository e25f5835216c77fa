package io.routebox.engine;

import io.routebox.document.Text;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects an {@link Analysis} while an engine walks a script's syntax. For one thread only. */
public final class Findings {
  private static final int MAX_REMARKS = 50;
  private static final Pattern GETTER = Pattern.compile("(get|is)\\p{Lu}.*");

  /** The entries of the views by their names, as methods and as properties. */
  private static final Map<String, List<String>> VIEW_ENTRIES =
      Stream.of(View.values())
          .flatMap(view -> view.members().values().stream())
          .flatMap(
              member ->
                  Stream.of(member.name(), member.property())
                      .filter(Objects::nonNull)
                      .distinct()
                      .map(name -> Map.entry(name, member.entry())))
          .collect(
              Collectors.groupingBy(
                  Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));

  private final Sandbox sandbox;
  private final String language;
  private final Set<String> members = new TreeSet<>();
  private final Set<CallData> callData = EnumSet.noneOf(CallData.class);
  private final Set<String> unknowns = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<RuleError> violations = new LinkedHashSet<>();

  private boolean maySelectNobody;

  /** Findings for one script in a language. */
  public Findings(Sandbox sandbox, String language) {
    this.sandbox = sandbox;
    this.language = language;
  }

  /** Notes a piece of syntax, which the language's allowlist names {@code syntax.NAME}. */
  public void syntax(String name, int line, int column) {
    if (!sandbox.allowed(language).containsKey("syntax." + name)) {
      refuse(sandbox.denial(language, "syntax." + name).at(line, column));
    }
  }

  /** Notes the certain use of an entry, which is a violation unless the policy allows it. */
  public void use(String section, String entry, int line, int column) {
    note(section, entry);
    if (!sandbox.allowed(section).containsKey(entry)) {
      refuse(sandbox.denial(section, entry).at(line, column));
    }
    needsOf(section, entry).forEach(need -> use(Sandbox.VIEWS, need, line, column));
  }

  /** The entries of the views that the catalog names beside an allowed entry. */
  private List<String> needsOf(String section, String entry) {
    return Stream.of(sandbox.allowed(section).getOrDefault(entry, "").split(" ", -1))
        .filter(word -> word.contains("."))
        .distinct()
        .toList();
  }

  /**
   * Notes a member whose receiver only a run can tell.
   *
   * @param name a method or property of a view under its Java name, or of the language's own types
   * @param called whether the script calls it and does not define it, so that it is no mere key of
   *     a map: then it is a violation if every entry of that name is denied
   * @return whether any allowlist knows the name
   */
  public boolean member(String name, boolean called, int line, int column) {
    List<String> views = VIEW_ENTRIES.getOrDefault(name, List.of());
    List<String> own = sandbox.entriesNamed(language, name);
    if (views.contains("RpcContext.getServerAttachment")) {
      warn(
          "the server attachments on line "
              + line
              + " are those of the outgoing call, into which Dubbo copies them; a client attachment of the same name wins");
    }
    views.forEach(entry -> note(Sandbox.VIEWS, entry));
    if (!own.isEmpty()) {
      members.add(own.size() == 1 ? own.get(0) : "*." + name);
    }
    if (views.isEmpty() && own.isEmpty()) {
      if (called && isGetter(name)) {
        onlyRunCanTell(
            "whether "
                + name
                + " on line "
                + line
                + " reads a map's key or a listed accessor"
                + didYouMean(name));
      }
      return false;
    }
    boolean allowed =
        views.stream().anyMatch(sandbox.allowed(Sandbox.VIEWS)::containsKey)
            || own.stream().anyMatch(sandbox.allowed(language)::containsKey);
    if (called && !allowed) {
      refuse(
          (views.isEmpty()
                  ? sandbox.denial(language, own.get(0))
                  : sandbox.denial(Sandbox.VIEWS, views.get(0)))
              .at(line, column));
    }
    if (called && views.isEmpty()) {
      noteNeeds(own, line, column);
    }
    if (allowed || !called) {
      Stream<String> all =
          Stream.concat(
              views.stream(), own.stream().flatMap(entry -> needsOf(language, entry).stream()));
      Stream.concat(
              all.filter(entry -> !sandbox.allowed(Sandbox.VIEWS).containsKey(entry)),
              own.stream().filter(entry -> !sandbox.allowed(language).containsKey(entry)))
          .findFirst()
          .ifPresent(
              entry ->
                  onlyRunCanTell(
                      "whether "
                          + name
                          + " on line "
                          + line
                          + " needs "
                          + entry
                          + ", which the policy denies"));
    }
    return true;
  }

  /** A call is certain to need what all the entries of its name need. */
  private void noteNeeds(List<String> entries, int line, int column) {
    List<List<String>> needs =
        entries.stream()
            .filter(sandbox.allowed(language)::containsKey)
            .map(entry -> needsOf(language, entry))
            .toList();
    for (String need : needs.stream().flatMap(List::stream).distinct().toList()) {
      if (needs.stream().allMatch(some -> some.contains(need))) {
        use(Sandbox.VIEWS, need, line, column);
      }
    }
  }

  /** Whether a name has the shape of a Java getter, and so may read a part of an argument. */
  public static boolean isGetter(String name) {
    return GETTER.matcher(name).matches() && !name.equals("getClass");
  }

  private void note(String section, String entry) {
    members.add(entry);
    CallData data = section.equals(Sandbox.VIEWS) ? CallData.ofEntry(entry) : null;
    if (data != null) {
      callData.add(data);
    }
  }

  /** The hint for a name that no catalog has, if one that it has is spelt much like it. */
  public String didYouMean(String member) {
    Stream<String> views =
        Stream.of(View.values()).flatMap(view -> view.members().keySet().stream());
    Stream<String> own =
        sandbox.catalog(language).stream()
            .filter(entry -> !entry.startsWith("syntax."))
            .map(
                entry -> entry.substring(Math.max(entry.lastIndexOf('.'), entry.indexOf('#')) + 1));
    return Text.didYouMean(
        member, Stream.concat(views, own).filter(name -> !name.equals(member)).distinct().toList());
  }

  /** Notes the use of a member that no catalog has. */
  public void unknownMember(String name, int line, int column) {
    refuse(
        new RuleException(
                RuleError.Kind.DENIED,
                sandbox.denial(language, name).error().message() + didYouMean(name))
            .at(line, column));
  }

  /** Notes that the script may use an entry of {@link Sandbox#VIEWS}; the run checks it. */
  public void mayUse(String entry) {
    note(Sandbox.VIEWS, entry);
  }

  /** As {@link #mayUse(String)}, with a caveat if the policy denies the entry. */
  public void mayUse(String entry, int line) {
    mayUse(entry);
    if (!sandbox.allowed(Sandbox.VIEWS).containsKey(entry)) {
      onlyRunCanTell("whether line " + line + " needs " + entry + ", which the policy denies");
    }
  }

  /** Notes that the script yields an empty list as it stands, so it is meant to block calls. */
  public void yieldsNobody() {
    maySelectNobody = true;
  }

  /** Notes a violation. The walk goes on, so that a review can list them all. */
  public void refuse(RuleException violation) {
    add(violations, violation.error());
  }

  /** Notes something that the script's author should know. */
  public void warn(String warning) {
    add(warnings, warning);
  }

  /** Notes a variable that seems meant to keep its value from one run to the next. */
  public void outlastsRun(String name, int line) {
    warn(
        "'"
            + Text.shorten(name, 40)
            + "' on line "
            + line
            + " starts anew in each run, so it cannot count or remember calls");
  }

  /** Notes something that the text does not show. */
  public void onlyRunCanTell(String what) {
    add(unknowns, what);
  }

  private static <T> void add(Set<T> remarks, T remark) {
    if (remarks.size() < MAX_REMARKS) {
      remarks.add(remark);
    }
  }

  /**
   * Ends the walk.
   *
   * @throws RuleException for the first violation, if there is any
   */
  public Analysis finish() {
    List<RuleError> sorted =
        violations.stream()
            .sorted(Comparator.comparingInt(RuleError::line).thenComparingInt(RuleError::column))
            .toList();
    Analysis analysis =
        new Analysis(
            List.copyOf(members),
            callData,
            maySelectNobody,
            List.copyOf(unknowns),
            List.copyOf(warnings),
            sorted);
    if (!sorted.isEmpty()) {
      throw new RuleException(analysis);
    }
    return analysis;
  }
}
