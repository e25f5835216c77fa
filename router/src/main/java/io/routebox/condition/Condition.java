package io.routebox.condition;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.routebox.document.Text;
import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import io.routebox.engine.Candidates;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.internal.decide.ConditionRule;
import java.lang.ref.WeakReference;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A parsed condition rule. */
final class Condition implements ConditionRule {
  /** One side of the arrow: tests that must all pass, and the text that they came from. */
  record Side(String text, List<KeyTest> tests) {}

  private final Side when;
  private final Side then;
  private final Analysis analysis;
  private final boolean whenHasReferences;
  private final boolean thenReadsCall;
  private final Verdict skip;
  private final Verdict block;

  /** Unless it refers to the call, the right side selects the same of a whole list every time. */
  private final Cache<Candidates, Verdict> selections =
      Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

  /** One selection that is found without the cache, whose reads contend between threads. */
  private record Selection(WeakReference<Candidates> among, Verdict verdict) {}

  private volatile @Nullable Selection front;

  Condition(Side when, Side then, List<String> warnings) {
    this.when = when;
    this.then = then;
    whenHasReferences = references(when).findAny().isPresent();
    thenReadsCall = references(then).anyMatch(key -> key.read() != null);
    skip = new Verdict.Skip("the call does not match " + Text.shorten(when.text(), 200));
    block =
        new Verdict.Block(
            "the rule blocks "
                + (when.tests().isEmpty()
                    ? "every call"
                    : "calls that match " + Text.shorten(when.text(), 200)));
    Set<CallData> callData =
        Stream.of(when.tests().stream().map(KeyTest::key), references(when), references(then))
            .flatMap(keys -> keys)
            .map(Key::read)
            .filter(Objects::nonNull)
            .map(CallData::of)
            .collect(Collectors.toSet());
    analysis =
        new Analysis(
            List.of(),
            callData,
            then.tests().stream().anyMatch(KeyTest::contradictsItself),
            List.of(),
            warnings,
            List.of());
  }

  private static Stream<Key> references(Side side) {
    return side.tests().stream().flatMap(KeyTest::references);
  }

  /** All the keys that the rule looks at. */
  Stream<Key> keys() {
    return Stream.of(when, then)
        .flatMap(side -> Stream.concat(side.tests().stream().map(KeyTest::key), references(side)));
  }

  boolean isAllowlist() {
    return then.tests().isEmpty()
        && !when.tests().isEmpty()
        && when.tests().stream().allMatch(test -> test.equal().isEmpty());
  }

  @Override
  public Analysis analysis() {
    return analysis;
  }

  @Override
  public Verdict run(Run run) {
    for (KeyTest test : when.tests()) {
      if (!(whenHasReferences ? test.resolve(run) : test).passes(test.key().ofConsumer(run))) {
        return skip;
      }
    }
    if (then.tests().isEmpty()) {
      return block;
    }
    if (thenReadsCall) {
      return select(run, run.candidates());
    }
    Candidates whole = run.candidates().whole();
    Selection known = front;
    if (known != null && known.among().refersTo(whole)) {
      return known.verdict();
    }
    return selections.get(
        whole,
        unused -> {
          Verdict verdict = select(run, whole);
          front = new Selection(new WeakReference<>(whole), verdict);
          return verdict;
        });
  }

  @Override
  public ConditionRule asDubboRunsIt() {
    UnaryOperator<Side> strict =
        side ->
            new Side(
                side.text(),
                side.tests().stream()
                    .map(test -> new KeyTest(test.key(), test.equal(), test.unequal(), true))
                    .toList());
    return new Condition(strict.apply(when), strict.apply(then), analysis.warnings());
  }

  @Override
  public Verdict run(Run run, Predicate<CallTest> chooser) {
    for (KeyTest written : when.tests()) {
      KeyTest test = written.resolve(run);
      if (!(test.key().read() == null
          ? test.passes(test.key().ofConsumer(run))
          : chooser.test(test.asCallTest()))) {
        return skip;
      }
    }
    return then.tests().isEmpty()
        ? block
        : select(
            run.candidates(),
            test ->
                test.map(
                    value ->
                        value instanceof Value.Reference reference && reference.key().read() != null
                            ? choose(reference, test.key(), run, chooser)
                            : value.resolve(run)));
  }

  /** Of a value of the call, all that matters is which provider has the same. */
  private static Value choose(
      Value.Reference reference, Key key, Run run, Predicate<CallTest> chooser) {
    for (String text :
        run.candidates().remaining().stream()
            .map(provider -> key.of(provider.url()))
            .filter(Objects::nonNull)
            .distinct()
            .toList()) {
      Value literal = new Value.Literal(text);
      if (chooser.test(
          new KeyTest(reference.key(), List.of(literal), List.of(), false).asCallTest())) {
        return literal;
      }
    }
    return reference;
  }

  private Verdict select(Run run, Candidates among) {
    return select(among, test -> test.resolve(run));
  }

  private Verdict select(Candidates among, UnaryOperator<KeyTest> resolve) {
    BitSet kept = among.indexes();
    for (KeyTest written : then.tests()) {
      KeyTest test = resolve.apply(written);
      for (int i = kept.nextSetBit(0); i >= 0; i = kept.nextSetBit(i + 1)) {
        if (!test.passes(test.key().of(among.all().get(i).url()))) {
          kept.clear(i);
        }
      }
    }
    return new Verdict.Keep(kept, "not " + Text.shorten(then.text(), 200));
  }
}
