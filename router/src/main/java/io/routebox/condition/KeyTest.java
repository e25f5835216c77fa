package io.routebox.condition;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Run;
import io.routebox.internal.decide.ConditionRule;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All the tests of one side on one key, merged.
 *
 * @param needsKey whether a missing key fails {@code !=} too
 */
record KeyTest(Key key, List<Value> equal, List<Value> unequal, boolean needsKey) {
  boolean passes(@Nullable String text) {
    if (text == null) {
      return equal.isEmpty() && !needsKey;
    }
    return !anyMatches(unequal, text) && (equal.isEmpty() || anyMatches(equal, text));
  }

  /** Whether each value that the test asks for is also one that it rules out. */
  boolean contradictsItself() {
    return !equal.isEmpty() && unequal.containsAll(equal);
  }

  private static boolean anyMatches(List<Value> values, String text) {
    for (Value value : values) {
      if (value.matches(text)) {
        return true;
      }
    }
    return false;
  }

  /** This test with the consumer's values in place of each {@code $name}. */
  KeyTest resolve(Run run) {
    return map(value -> value.resolve(run));
  }

  KeyTest map(UnaryOperator<Value> change) {
    return new KeyTest(
        key, equal.stream().map(change).toList(), unequal.stream().map(change).toList(), needsKey);
  }

  /** This test, of a key that names a part of the call. */
  ConditionRule.CallTest asCallTest() {
    return new ConditionRule.CallTest(
        key.name(),
        requireNonNull(key.read()),
        key.fields(),
        key::ofCall,
        this::passes,
        equal.stream().map(Value::written).toList(),
        unequal.stream().map(Value::written).toList());
  }

  /** The keys that {@code $name} values refer to. */
  Stream<Key> references() {
    return Stream.concat(equal.stream(), unequal.stream())
        .filter(Value.Reference.class::isInstance)
        .map(value -> ((Value.Reference) value).key());
  }
}
