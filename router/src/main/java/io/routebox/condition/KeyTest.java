package io.routebox.condition;

import io.routebox.engine.Run;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the tests of one side on one key, merged. */
record KeyTest(Key key, List<Value> equal, List<Value> unequal) {
  boolean passes(@Nullable String text) {
    if (text == null) {
      return equal.isEmpty();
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
    return new KeyTest(
        key,
        equal.stream().map(value -> value.resolve(run)).toList(),
        unequal.stream().map(value -> value.resolve(run)).toList());
  }

  /** The keys that {@code $name} values refer to. */
  Stream<Key> references() {
    return Stream.concat(equal.stream(), unequal.stream())
        .filter(Value.Reference.class::isInstance)
        .map(value -> ((Value.Reference) value).key());
  }
}
