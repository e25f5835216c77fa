package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.document.Text;
import io.routebox.internal.decide.FixedCall;
import io.routebox.rule.Rule;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a chain of rules does, as rows of conditions and outcomes.
 *
 * @param open why some call within the assumptions may reach no row. Without any, the table is
 *     complete.
 * @param assumptions what the rows that are not flagged {@link Flag#OUTSIDE} take for granted
 */
public record DecisionTable(
    List<Row> rows, List<String> open, List<String> assumptions, Locator locator) {
  /**
   * Why a reviewer should look at a row. Rows come in the order of their first flag, and those
   * without any before those outside.
   */
  public enum Flag {
    ONE_ID,
    CLOCK,
    SELECTS_NOTHING,
    FAILS,
    NO_EXAMPLE,
    SAMPLED,
    OUTSIDE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * One row.
   *
   * @param before what the other chain does, if there is one
   * @param share of all calls, or with {@code shareIsConditional} of those that meet the row's
   *     other conditions
   * @param example the keys of a case's call, and {@code unavailable}
   */
  public record Row(
      List<String> when,
      Ending ending,
      @Nullable Ending before,
      @Nullable Double share,
      boolean shareIsConditional,
      @Nullable Map<String, Object> example,
      Set<Flag> flags) {
    public boolean changes() {
      return before != null && before.differsFrom(ending);
    }
  }

  /** Finds a call's rows, so that a table can be tested. */
  public interface Locator {
    /**
     * The rows whose conditions a call meets, each judged apart from the others. None if an
     * operation declines for it.
     */
    List<Row> rowsOf(Call call);

    /** Whether an operation declines for a call, which puts it outside the assumptions. */
    boolean declines(Call call);
  }

  private static final int MAX_LEAVES_TRIED = 12;

  public boolean isComplete() {
    return open.isEmpty();
  }

  /** The table of a scene's first chain, with the outcomes of its second one if it has two. */
  public static DecisionTable of(Scene scene, int maxRuns) {
    return new Builder(scene).build(maxRuns);
  }

  static boolean agree(List<Ending> some, List<Ending> others) {
    return IntStream.range(0, some.size()).noneMatch(i -> some.get(i).differsFrom(others.get(i)));
  }

  private static final class Builder {
    private final Scene scene;
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Reasoner reasoner;
    private final Search search;
    private final Explorer explorer;

    /** One leaf of each row that has an example. */
    private final Map<Fork, Sample> examples = new LinkedHashMap<>();

    private final Set<List<Object>> sources = new HashSet<>();

    Builder(Scene scene) {
      this.scene = scene;
      List<Rule> rules =
          scene.chains().stream().flatMap(List::stream).map(step -> step.chained().rule()).toList();
      Constants literals =
          Constants.in(rules.stream().filter(Rule::isScript).map(Rule::text).toList());
      // A script often compares a value of the call with the providers' own for a parameter that it
      // names.
      List.copyOf(literals.texts)
          .forEach(
              name ->
                  scene.providers().stream()
                      .map(url -> url.parameter(name))
                      .filter(Objects::nonNull)
                      .distinct()
                      .limit(8)
                      .forEach(literals.texts::add));
      reasoner = new Reasoner(scene::hides, assumptions);
      search = new Search(scene, literals);
      explorer = new Explorer(scene, reasoner, search, assumptions);
      rules.stream()
          .filter(rule -> rule.enabled() && rule.isYaml() && rule.skipReason().isPresent())
          .forEach(
              rule ->
                  explorer.open.add(Wording.nameOf(rule) + ": " + rule.skipReason().orElseThrow()));
    }

    DecisionTable build(int maxRuns) {
      explorer.explore(maxRuns);
      List<Rows.Draft> drafts = new Rows(reasoner, search).of(explorer.root);
      drafts.stream()
          .flatMap(draft -> draft.leaves().stream())
          .forEach(leaf -> leaf.path.forEach(fact -> sources.addAll(fact.question().sources)));
      ShareEstimates shares = new ShareEstimates(explorer.root, search);
      IdentityHashMap<Rows.Draft, Row> rows = new IdentityHashMap<>();
      List<Row> all = new ArrayList<>();
      for (Rows.Draft draft : drafts) {
        all.add(rowOf(draft, shares));
        rows.put(draft, all.get(all.size() - 1));
      }
      OddCalls odd = new OddCalls(scene, explorer.root, search, drafts);
      odd.tryValues(examples);
      if (!scene.anyAvailability() && !explorer.asked.isEmpty()) {
        odd.tryAvailability(examples, explorer.asked);
      }
      odd.contradictions.forEach(this::contradict);
      odd.found()
          .forEach(
              found ->
                  all.add(
                      row(
                          List.of(found.when()),
                          found.endings(),
                          null,
                          found.example(),
                          EnumSet.of(Flag.OUTSIDE))));
      all.sort(
          Comparator.comparingInt(
              row ->
                  row.flags().contains(Flag.OUTSIDE)
                      ? 100
                      : row.flags().stream()
                          .mapToInt(
                              flag ->
                                  flag.compareTo(Flag.FAILS) <= 0
                                      ? List.of(Flag.values()).indexOf(flag)
                                      : flag == Flag.NO_EXAMPLE ? 60 : 50)
                          .min()
                          .orElse(50)));
      return new DecisionTable(
          all, List.copyOf(explorer.open), assumptionsWith(odd), locator(drafts, rows));
    }

    private Row rowOf(Rows.Draft draft, ShareEstimates shares) {
      Sample example = exampleOf(draft);
      Set<Flag> flags = EnumSet.noneOf(Flag.class);
      for (Clause clause : draft.clauses()) {
        flagIf(flags, Flag.ONE_ID, clause.singlesOut(reasoner));
        flagIf(flags, Flag.CLOCK, clause.isOnClock());
      }
      flagIf(flags, Flag.ONE_ID, example != null && isIsolated(draft, example));
      flagIf(flags, Flag.SAMPLED, draft.leaves().stream().anyMatch(Fork::isSampled));
      flagIf(flags, Flag.NO_EXAMPLE, example == null);
      return row(
          draft.clauses().stream().map(Clause::text).distinct().toList(),
          draft.endings(),
          example == null ? null : shares.of(draft, example).orElse(null),
          example,
          flags);
    }

    /**
     * Whether the example has a large id that the row takes in, by whatever arithmetic, while it
     * takes none of many others.
     */
    private boolean isIsolated(Rows.Draft draft, Sample example) {
      return draft.clauses().stream()
          .filter(clause -> !clause.sampled())
          .flatMap(clause -> clause.question().sources.stream())
          .distinct()
          .anyMatch(
              place ->
                  place.size() > 1
                      && String.valueOf(example.at(place)).matches("\\d{5,18}")
                      && LongStream.rangeClosed(-2000, 2000)
                          .filter(step -> Math.abs(step) > 2)
                          .noneMatch(
                              step -> {
                                long id = Long.parseLong(String.valueOf(example.at(place))) + step;
                                Valuation values =
                                    search.valuesOf(
                                        example.with(
                                            place,
                                            example.at(place) instanceof String
                                                ? Long.toString(id)
                                                : Sample.number(id)));
                                return draft.clauses().stream()
                                    .allMatch(clause -> clause.sampled() || clause.holds(values));
                              }));
    }

    private static void flagIf(Set<Flag> flags, Flag flag, boolean holds) {
      if (holds) {
        flags.add(flag);
      }
    }

    private Row row(
        List<String> when,
        List<Ending> endings,
        ShareEstimates.@Nullable Share share,
        @Nullable Sample example,
        Set<Flag> flags) {
      Ending ending = endings.get(0);
      flagIf(
          flags, Flag.SELECTS_NOTHING, ending.selected().isEmpty() || !ending.voided().isEmpty());
      flagIf(flags, Flag.FAILS, ending.error() != null);
      return new Row(
          when,
          ending,
          endings.size() > 1 ? endings.get(1) : null,
          share == null ? null : share.value(),
          share != null && !share.ofAllCalls(),
          example == null ? null : keysOf(example),
          flags);
    }

    /** A call that reaches the row, and for which the plain form does what the row says. */
    private @Nullable Sample exampleOf(Rows.Draft draft) {
      List<Fork> leaves =
          draft.leaves().stream()
              .sorted(Comparator.comparing(leaf -> leaf.witness == null))
              .limit(MAX_LEAVES_TRIED)
              .toList();
      Optional<Fork> reached =
          leaves.stream()
              .filter(leaf -> search.reach(leaf, Search.QUICK).isPresent())
              .findFirst()
              .or(
                  () ->
                      leaves.stream()
                          .limit(2)
                          .filter(leaf -> search.reach(leaf, Search.THOROUGH).isPresent())
                          .findFirst());
      if (reached.isEmpty()) {
        return null;
      }
      Sample example = reached.get().nearestWitness();
      if (!agree(draft.endings(), scene.plainEndings(example))) {
        contradict(example);
        return null;
      }
      examples.put(reached.get(), example);
      return example;
    }

    private void contradict(Sample sample) {
      explorer.open.add(
          "a row is wrong for the call " + Text.shorten(keysOf(sample).toString(), 200));
    }

    private Map<String, Object> keysOf(Sample sample) {
      FixedCall call = sample.call();
      Map<String, Object> keys = new LinkedHashMap<>();
      keys.put("method", call.method());
      keys.putAll(
          scene.isHttp()
              ? Map.of("url", urlOf(call.arguments()))
              : Map.of("arguments", call.arguments()));
      keys.put(scene.isHttp() ? "headers" : "attachments", call.attachments());
      // A rule in an open table may read them on a path that no row has.
      if (sources.contains(Sample.AT) || !explorer.open.isEmpty()) {
        keys.put("at", requireNonNull(call.at()).toString());
      }
      if (sources.contains(Sample.SEED)) {
        keys.put("seed", requireNonNull(call.seed()));
      }
      if (!sample.unavailable().isEmpty()) {
        keys.put("unavailable", sample.unavailable());
      }
      return keys;
    }

    private static String urlOf(List<?> arguments) {
      UnaryOperator<Object> encode =
          text -> URLEncoder.encode(text.toString(), UTF_8).replace("+", "%20");
      return (encode
                  .apply(arguments.get(0))
                  .toString()
                  .replace("%2F", "/")
                  .replaceFirst("^//", "/%2F")
              + ((Map<?, ?>) arguments.get(1))
                  .entrySet().stream()
                      .map(
                          entry ->
                              encode.apply(entry.getKey()) + "=" + encode.apply(entry.getValue()))
                      .collect(Collectors.joining("&", "?", "")))
          .replaceFirst("\\?$", "");
    }

    private List<String> assumptionsWith(OddCalls odd) {
      List<String> all =
          new ArrayList<>(
              List.of(
                  "the consumer and the " + scene.providers().size() + " providers are as given"));
      if (!scene.anyAvailability() && !explorer.asked.isEmpty()) {
        all.add(
            scene.start().unavailable().isEmpty()
                ? "every provider is available; --any-availability tries each way"
                : "only " + Wording.list(scene.start().unavailable()) + " is unavailable");
      }
      odd.assumed.forEach(
          (place, kinds) ->
              all.add(
                  Wording.ofPlace(place)
                      + " is "
                      + (kinds.isEmpty()
                          ? "of the form that it has in the examples"
                          : String.join(", or ", kinds))));
      if (sources.stream()
          .anyMatch(place -> place.size() > 1 && !place.get(0).equals("unavailable"))) {
        all.add(
            "values are ones on which the rules' operations are known to be exact, such as whole numbers and short texts in ASCII");
      }
      if (!scene.isHttp()
          && sources.stream()
              .anyMatch(place -> place.size() > 2 && !place.contains(Sample.Mark.JSON))) {
        all.add("an argument with fields is a map, or the policy lists its accessors");
      }
      all.addAll(assumptions);
      return all;
    }

    private Locator locator(List<Rows.Draft> drafts, IdentityHashMap<Rows.Draft, Row> rows) {
      Function<Call, Valuation> valuesOf =
          call ->
              search.valuesOf(
                  scene
                      .start()
                      .with(Sample.METHOD, call.method())
                      .with(Sample.ARGUMENTS, call.arguments())
                      .with(Sample.ATTACHMENTS, call.attachments()));
      return new Locator() {
        @Override
        public List<Row> rowsOf(Call call) {
          Valuation values = valuesOf.apply(call);
          return drafts.stream()
              .filter(
                  draft ->
                      draft.leaves().stream()
                          .anyMatch(
                              leaf -> leaf.path.stream().allMatch(fact -> fact.holds(values))))
              .map(rows::get)
              .toList();
        }

        @Override
        public boolean declines(Call call) {
          Valuation values = valuesOf.apply(call);
          Fork end = explorer.root.follow(values);
          return end.question != null
              && Fork.answerTo(end.question, end.required, values) == DECLINED;
        }
      };
    }
  }
}
