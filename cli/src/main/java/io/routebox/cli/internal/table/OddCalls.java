package io.routebox.cli.internal.table;

import io.routebox.engine.ServiceUrl;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tries calls outside a table's assumptions: each example with one value that is absent or of
 * another type, or with a provider that is unavailable. They run on the plain form. Those that show
 * something new become rows, and the types that stay within the table are what it assumes.
 */
final class OddCalls {
  private static final int MAX_EXAMPLES = 6;
  private static final int MAX_PLACES = 12;
  private static final int MAX_PROVIDERS = 8;

  private static final List<Map.Entry<String, Object>> KINDS =
      List.of(
          Map.entry("absent", Sample.Mark.ABSENT),
          Map.entry("a whole number", 1001),
          Map.entry("a whole number", 4_000_000_104L),
          Map.entry("digits", "1001"),
          Map.entry("a text", "abc"),
          Map.entry("a name such as constructor", "constructor"),
          Map.entry("empty", ""),
          Map.entry("negative", -1001),
          Map.entry("a fraction", 2.5),
          Map.entry("a boolean", true),
          Map.entry("a map", Map.of()),
          Map.entry("a list", List.of(1)),
          Map.entry("a long text", "1234567890".repeat(60)));

  /** What some odd calls have in common, and the first of them. */
  record Found(String subject, Set<String> kinds, List<Ending> endings, Sample example) {
    String when() {
      return subject + " is " + String.join(", or ", kinds);
    }
  }

  private final Scene scene;
  private final Fork root;
  private final Search search;
  private final Set<List<ServiceUrl>> selections;
  private final Map<List<Object>, Found> found = new LinkedHashMap<>();

  /**
   * For each place, the kinds of value with which some call stays in the table, if any kind does
   * not.
   */
  final Map<List<Object>, Set<String>> assumed = new LinkedHashMap<>();

  /**
   * Calls that stay in the table, and that the plain form routes in another way than their rows
   * say.
   */
  final List<Sample> contradictions = new ArrayList<>();

  OddCalls(Scene scene, Fork root, Search search, List<Rows.Draft> rows) {
    this.scene = scene;
    this.root = root;
    this.search = search;
    selections =
        rows.stream().map(row -> row.endings().get(0).selected()).collect(Collectors.toSet());
  }

  Collection<Found> found() {
    return found.values();
  }

  void tryValues(Map<Fork, Sample> examples) {
    Map<List<Object>, List<Sample>> byPlace = new LinkedHashMap<>();
    examples.forEach(
        (leaf, example) -> {
          if (!leaf.isSampled()) {
            leaf.path.stream()
                .flatMap(
                    fact -> Stream.concat(Stream.of(fact.question()), fact.required().stream()))
                .flatMap(expr -> expr.sources.stream())
                .filter(
                    place ->
                        place.size() > 1
                            && !place.get(0).equals("unavailable")
                            && place.get(place.size() - 1) != Sample.Mark.JSON)
                .distinct()
                .forEach(
                    place ->
                        byPlace.computeIfAbsent(place, unused -> new ArrayList<>()).add(example));
          }
        });
    byPlace.entrySet().stream()
        .limit(MAX_PLACES)
        .forEach(
            entry ->
                tryPlace(entry.getKey(), entry.getValue().stream().limit(MAX_EXAMPLES).toList()));
  }

  private void tryPlace(List<Object> place, List<Sample> examples) {
    Set<String> inside = new LinkedHashSet<>();
    boolean anyOutside = false;
    for (Map.Entry<String, Object> kind : KINDS) {
      Object value = kind.getValue();
      if (search.isText(place) && !(value instanceof String || value == Sample.Mark.ABSENT)) {
        continue;
      }
      boolean outside = false;
      boolean tried = false;
      for (Sample sample :
          examples.stream()
              .map(example -> example.with(place, value))
              .filter(scene::allows)
              .distinct()
              .toList()) {
        tried = true;
        Fork end = root.follow(search.valuesOf(sample));
        if (end.isSampled() || end.answers != Fork.Answers.ALL) {
          continue;
        }
        List<Ending> endings = scene.plainEndings(sample);
        Ending ending = endings.get(0);
        if (end.question == null) {
          if (!end.endings.isEmpty() && !DecisionTable.agree(end.endings, endings)) {
            contradictions.add(sample);
          }
          continue;
        }
        if (Stream.concat(Stream.of(end.question), end.required.stream())
            .noneMatch(
                expr -> expr.sources.stream().anyMatch(source -> Sample.isWithin(source, place)))) {
          // The example lacks another value, which only this path needs.
          continue;
        }
        outside = true;
        // That a field is missing from an empty map is said at the field.
        if (value instanceof Map && examples.get(0).at(place) instanceof Map) {
          outside = false;
        } else if (value == Sample.Mark.ABSENT
            || ending.error() != null
            || !selections.contains(ending.selected())
            || (endings.size() > 1 && endings.get(1).error() != null)) {
          add(Wording.ofPlace(place), kind.getKey(), endings, sample);
        }
      }
      anyOutside |= outside;
      if (tried && !outside && !value.equals("constructor")) {
        inside.add(kind.getKey());
      }
    }
    if (anyOutside) {
      assumed.put(place, inside);
    }
  }

  /** A result that only lacks the unavailable providers is nothing new. */
  void tryAvailability(Map<Fork, Sample> examples, Set<String> asked) {
    List<List<String>> outages =
        Stream.concat(
                asked.stream().limit(MAX_PROVIDERS).map(List::of), Stream.of(List.copyOf(asked)))
            .distinct()
            .toList();
    examples.entrySet().stream()
        .limit(MAX_EXAMPLES)
        .forEach(
            example -> {
              for (List<String> outage : outages) {
                Sample sample = example.getValue();
                for (String address : outage) {
                  sample = sample.with(Sample.below(Sample.UNAVAILABLE, address), true);
                }
                List<Ending> endings = scene.plainEndings(sample);
                Ending usual = example.getKey().endings.get(0);
                Ending ending = endings.get(0);
                if (ending.differsFrom(usual)
                    && (ending.error() != null
                        || ending.selected().isEmpty()
                        || !ending
                            .selected()
                            .equals(
                                usual.selected().stream()
                                    .filter(url -> !outage.contains(url.address()))
                                    .toList()))) {
                  add(
                      outage.size() > 1 ? "every provider" : outage.get(0),
                      "unavailable",
                      endings,
                      sample);
                }
              }
            });
  }

  private void add(String subject, String kind, List<Ending> endings, Sample sample) {
    List<Object> key =
        List.of(
            subject,
            endings.stream()
                .map(ending -> List.of(ending.selected(), ending.error() == null))
                .toList());
    found
        .computeIfAbsent(key, unused -> new Found(subject, new LinkedHashSet<>(), endings, sample))
        .kinds()
        .add(kind);
  }
}
