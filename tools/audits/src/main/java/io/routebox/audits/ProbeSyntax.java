package io.routebox.audits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.routebox.engine.Sandbox;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How one language spells the calls that the probes make. Its operands, operators and the frame of
 * its scripts are in a resource of its name.
 */
final class ProbeSyntax {
  static final List<String> LANGUAGES = List.of("javascript", "groovy", "ruby");
  private static final List<Class<?>> COLLECTION_KINDS =
      List.of(
          NavigableSet.class,
          NavigableMap.class,
          List.class,
          Deque.class,
          Set.class,
          Map.class,
          Collection.class);

  /**
   * A value, as code in which {@code n} is a size. {@code kinds} are those whose members it has.
   */
  record Operand(List<String> kinds, String code) {
    /** Its narrowest kind. Another operand with that kind may take its place in a call. */
    String kind() {
      return kinds.stream()
          .filter(word -> !word.matches("hostile|java|both"))
          .findFirst()
          .orElseThrow();
    }

    /** Whether it grows with {@code n}. */
    boolean isSized() {
      return Pattern.compile("\\bn\\b").matcher(code).find();
    }

    /** Whether it is here only for what it might cost or reveal. */
    boolean isHostile() {
      return kinds.contains("hostile");
    }
  }

  /**
   * A call of an entry with the operands a, b, c and d, as code for each number of arguments. An
   * empty kind needs no receiver.
   */
  record Callee(String entry, String kind, List<String> forms, boolean isJavas) {}

  final String language;

  /** What is done with the result {@code x} of a composition, and with its twin {@code y}. */
  final List<String> uses = new ArrayList<>();

  final List<Operand> operands = new ArrayList<>();
  private final Map<String, List<String>> sections = new HashMap<>();

  ProbeSyntax(String language) {
    this.language = language;
    read(language);
    read("java");
    for (String line : section("operands")) {
      int bar = line.indexOf(" | ") + 1;
      operands.add(
          new Operand(
              List.of(line.substring(0, bar).strip().split(" +", -1)),
              line.substring(bar + 1).strip()));
    }
    for (String line : section("java operands")) {
      int bar = line.indexOf(" | ") + 1;
      operands.add(
          new Operand(
              List.of((line.substring(0, bar) + " java").split(" +", -1)),
              spelt(line.substring(bar + 1).strip())));
    }
    addCollectionClasses();
    uses.addAll(section("uses"));
    section("java uses").forEach(code -> uses.add(spelt(code)));
  }

  /**
   * Each class of collection that scripts can make, filled, and a function that makes an empty one.
   */
  private void addCollectionClasses() {
    Set<String> entries;
    try (PolicySandbox sandbox = new PolicySandbox(Policy.defaults())) {
      entries = sandbox.allowed("groovy").keySet();
    }
    for (String entry : entries) {
      if (!entry.matches("java\\.util\\..*\\.new")) {
        continue;
      }
      String name = entry.substring(0, entry.lastIndexOf('.'));
      List<String> kinds = new ArrayList<>();
      COLLECTION_KINDS.stream()
          .filter(kind -> kind.isAssignableFrom(load(name)))
          .forEach(kind -> kinds.add(kind.getSimpleName()));
      if (!kinds.isEmpty()) {
        kinds.addAll(List.of("hostile", "java"));
        operands.add(
            new Operand(
                kinds,
                spelt(
                    "new " + name + (kinds.contains("Map") ? "(tree(n / 8 + 3))" : "(list(n))"))));
        operands.add(
            new Operand(
                List.of("supplier", "hostile", "java"),
                section("supplier").get(0).replace("@CODE@", spelt("new " + name + "()"))));
      }
    }
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private void read(String name) {
    try (InputStream in =
        requireNonNull(ProbeSyntax.class.getResourceAsStream(name + ".txt"), name)) {
      List<String> section = new ArrayList<>();
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        if (line.startsWith("== ")) {
          section = sections.computeIfAbsent(line.substring(3), unused -> new ArrayList<>());
        } else if (!line.isBlank() && !line.startsWith("-- ")) {
          section.add(line);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> section(String name) {
    return sections.getOrDefault(name, List.of());
  }

  private boolean is(String other) {
    return language.equals(other);
  }

  private String spelt(String java) {
    return is("ruby")
        ? java.replaceAll("\\b(list|text|tree|calendar)\\(", "$1.(")
            .replaceAll("new ([\\w.]+)\\(", "$1.new(")
            .replaceAll("\\.([A-Z_0-9]{3,})\\b(?!\\.[a-z]+\\()", "::$1")
        : java;
  }

  /** Every entry of the catalog that can be called or read, and every operator. */
  List<Callee> callees(Sandbox sandbox) {
    List<Callee> all = new ArrayList<>();
    sandbox
        .allowed(language)
        .forEach(
            (entry, price) -> {
              if (!entry.startsWith("syntax.")
                  && !price.matches("type|inherited")
                  && !(price.equals("constant") && is("ruby"))
                  && !section("not called").contains(entry)) {
                all.add(callee(entry, price));
              }
            });
    for (String entry : sandbox.allowed(Sandbox.VIEWS).keySet()) {
      String[] parts = entry.split("\\.", -1);
      if (!parts[0].equals("Script")) {
        all.add(
            new Callee(
                entry,
                parts[0],
                Stream.of("", "b", "b, c", "b, c, d")
                    .map(given -> "a." + parts[1] + "(" + given + ")")
                    .toList(),
                false));
      }
    }
    section("operators")
        .forEach(
            code ->
                all.add(
                    new Callee(
                        code,
                        "any",
                        List.of(
                            code.matches(".*\\bb\\b.*") ? "" : code,
                            code.matches(".*\\bb\\b.*") ? code : ""),
                        false)));
    return all;
  }

  private Callee callee(String entry, String price) {
    Matcher member =
        Pattern.compile(
                is("javascript")
                    ? "(.*)\\.prototype\\.(.*)"
                    : is("ruby") ? "([^#]*)#(.*)" : "(?!Script)([A-Z]\\w*)\\.(.*)")
            .matcher(entry);
    boolean onValue = member.matches();
    String owner =
        onValue ? member.group(1) : entry.substring(0, Math.max(0, entry.lastIndexOf('.')));
    String name = onValue ? member.group(2) : entry.substring(entry.lastIndexOf('.') + 1);
    boolean javas =
        Character.isLowerCase(entry.charAt(0)) && !owner.isEmpty() && !owner.equals("console");
    boolean bare = owner.matches("|Script|Kernel");
    String target = bare ? "" : onValue ? "a." : owner.replace("$", is("ruby") ? "::" : ".") + ".";
    List<String> forms = new ArrayList<>();
    if (price.matches("constant|getter") || section("values").stream().anyMatch(entry::matches)) {
      forms.add(target + name);
    } else {
      for (String arguments : List.of("", "b", "b, c", "b, c, d")) {
        forms.add(
            name.equals("new") && !is("ruby")
                ? "new " + target.substring(0, target.length() - 1) + "(" + arguments + ")"
                : target + name + "(" + arguments + ")");
      }
      for (int i = 0;
          i < 3 && (is("ruby") || (is("javascript") && entry.matches("[A-Z]\\w*")));
          i++) {
        forms.add(
            is("ruby") ? forms.get(i) + " { |x, y| y.nil? ? x : x <=> y }" : "new " + forms.get(i));
      }
    }
    String kind =
        onValue && !bare
            ? (javas ? "java " : "")
                + owner.substring(Math.max(owner.lastIndexOf('.'), owner.lastIndexOf('$')) + 1)
            : "";
    return new Callee(entry, kind, forms, javas);
  }

  /** The numbers of the operands that have a callee's member. */
  List<Integer> receiversOf(Callee callee) {
    String kind = callee.kind().replace("java ", "");
    return kind.isEmpty()
        ? List.of(0)
        : IntStream.range(0, operands.size())
            .filter(
                i -> {
                  List<String> kinds = operands.get(i).kinds();
                  return kind.matches("any|Object")
                      ? !kinds.contains("java") || callee.isJavas() || is("groovy")
                      : kinds.contains(kind)
                          && (is("groovy")
                              || (callee.isJavas()
                                  ? kinds.contains("java") || kinds.contains("both")
                                  : !kinds.contains("java")));
                })
            .boxed()
            .toList();
  }

  /**
   * A script that makes the operands and then runs one of the forms, both as its call's arguments
   * say. {@code frame} names the section with its main part.
   */
  String script(String frame, List<String> forms) {
    String choice = section("choice").get(0);
    Function<List<String>, String> choices =
        codes ->
            IntStream.range(0, codes.size())
                .filter(i -> !codes.get(i).isEmpty())
                .mapToObj(i -> choice.replace("@N@", "" + i).replace("@CODE@", codes.get(i)))
                .collect(joining("\n"));
    return (String.join("\n", section("helpers")) + "\n" + String.join("\n", section(frame)))
        .replace("@USES@", choices.apply(uses))
        .replace("@OPERANDS@", choices.apply(operands.stream().map(Operand::code).toList()))
        .replace("@FORMS@", choices.apply(forms));
  }
}
