package io.routebox.engine.internal.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.RuleException;
import io.routebox.engine.internal.library.JavaCharge;
import io.routebox.engine.internal.library.LibraryRuns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class CostTest {
  /**
   * Pays a price under 10,000 steps, and returns the setting of the limit that it passed, if any.
   */
  private static String limitOf(String price, Object self, Object... arguments) {
    try {
      return LibraryRuns.under(
          "limits: {steps: 10000, cpuMillis: 60000}",
          state -> {
            Price.of(price, JavaCharge.values())
                .pay(state.java(), new Operands("test", self, arguments, null));
            return "";
          });
    } catch (RuleException e) {
      return e.getMessage().replaceFirst(".*limits\\.", "");
    }
  }

  @Test
  void aResultsSizeIsCheckedBeforeItIsMade() {
    assertThat(limitOf("repeat", "ab", 1000)).isEmpty();
    assertThat(limitOf("repeat", "ab", 500_001)).isEqualTo("stringLength");
    assertThat(limitOf("repeat", List.of(1), 100_001)).isEqualTo("collectionSize");
    assertThat(limitOf("repeat", "", Integer.MAX_VALUE)).isEqualTo("stringLength");
    assertThat(limitOf("count", List.of(), 1e300)).isEqualTo("collectionSize");
  }

  @Test
  void aSharedPartCountsEachTimeThatItIsReached() {
    assertThat(limitOf("scan", LibraryRuns.shared(40))).isEmpty();
    assertThat(limitOf("deep", LibraryRuns.shared(8))).isEmpty();
    assertThat(limitOf("deep", LibraryRuns.shared(40))).isEqualTo("steps");
  }

  @Test
  void aListThatHoldsItselfEndsInALimit() {
    List<Object> loop = new ArrayList<>();
    loop.add(new Object[] {loop});
    assertThat(limitOf("deep", loop)).isEqualTo("callDepth");
  }

  @Test
  void quadraticWorkIsChargedAsSuch() {
    List<Integer> items = IntStream.range(0, 1000).boxed().toList();
    assertThat(limitOf("deep", items, items)).isEmpty();
    assertThat(limitOf("pairs", items, items)).isEqualTo("steps");
    assertThat(limitOf("search", "a".repeat(5000), "a")).isEmpty();
    assertThat(limitOf("search", "a".repeat(5000), "a".repeat(2500))).isEqualTo("steps");
    assertThat(limitOf("case", "a", "a".repeat(5000))).isEmpty();
    assertThat(limitOf("case", "a", "\u00df".repeat(5000))).isEqualTo("steps");
  }

  @Test
  void aMapWhoseKeysAreLookedUpTwiceDoublesWithEachLevel() {
    Object withValues = "a";
    Object withNulls = "a";
    for (int i = 0; i < 20; i++) {
      withValues = Collections.singletonMap(withValues, 1);
      withNulls = Collections.singletonMap(withNulls, null);
    }
    assertThat(limitOf("deep", withValues)).isEmpty();
    assertThat(limitOf("deep", withNulls)).isEqualTo("steps");
  }

  @Test
  void anUnknownWordIsNoFreePrice() {
    assertThatThrownBy(() -> Price.of("scna", JavaCharge.values())).hasMessageContaining("scna");
    assertThat(Price.of("", JavaCharge.values()).isFree()).isTrue();
  }
}
