package io.routebox.internal.decide;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a condition offers beyond other compiled rules. */
public interface ConditionRule extends CompiledRule {
  /**
   * A test of one value of a call.
   *
   * @param key as it is written, such as {@code arguments[0].id}
   * @param path the names that lead on from {@code read}
   * @param textOf gives the value, or null if it is missing
   * @param equal the values that pass, as they are written: literals, patterns and ranges
   * @param unequal those that fail
   */
  record CallTest(
      String key,
      Read read,
      List<String> path,
      Function<Read.Source, @Nullable String> textOf,
      Predicate<@Nullable String> passes,
      List<String> equal,
      List<String> unequal) {}

  /** This condition as Dubbo's own router runs it, for which a missing key fails {@code !=} too. */
  ConditionRule asDubboRunsIt();

  /** As {@link #run(Run)}, with the outcome of each test of the call taken from {@code chooser}. */
  Verdict run(Run run, Predicate<CallTest> chooser);
}
