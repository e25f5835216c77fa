package io.routebox.internal.decide;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.engine.Read;
import io.routebox.policy.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class ReadTreeTest {
  private static final Read FIRST = new Read(Read.Kind.ITEM, Read.ARGUMENTS, 0);
  private final CallReader reader = new CallReader(Policy.defaults());
  private final ReadTree<String> tree = new ReadTree<>();

  private static Map<Object, Object> answers(Object... pairs) {
    Map<Object, Object> answers = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      answers.put(pairs[i], pairs[i + 1]);
    }
    return answers;
  }

  private String find(String method, Object argument) {
    return tree.find(reader, Call.of(method, argument), provider -> true, 0);
  }

  @Test
  void aResultServesEveryCallThatAgreesInWhatItsRunRead() {
    tree.add(answers(Read.METHOD, "save"), "writers", false);
    tree.add(answers(Read.METHOD, "find", FIRST, 7), "seventh", false);
    assertThat(
            Arrays.asList(
                find("save", 1),
                find("save", 2),
                find("find", 7),
                find("find", 8),
                find("find", 7L),
                find("find", "7")))
        .containsExactly("writers", "writers", "seventh", null, null, null);
  }

  @Test
  void aRunThatReadsInAnotherOrderOrTooMuchIsNotStored() {
    tree.add(answers(Read.METHOD, "save"), "writers", false);
    assertThat(tree.add(answers(FIRST, 7), "impure", false)).isNegative();
    assertThat(tree.add(answers(Read.METHOD, "find", FIRST, "a".repeat(2000)), "large", false))
        .isNegative();
    assertThat(find("find", 7)).isNull();
  }

  @Test
  void onlyAProvisionalResultIsReplaced() {
    tree.add(answers(Read.METHOD, "find"), "cut short", true);
    tree.add(answers(Read.METHOD, "find"), "whole", false);
    tree.add(answers(Read.METHOD, "find"), "later", false);
    assertThat(find("find", 1)).isEqualTo("whole");
  }

  @Test
  void aTreeWhoseLeavesAreNeverReusedStopsGrowing() {
    IntStream.range(0, 1024).forEach(id -> tree.add(answers(FIRST, id), "result", false));
    assertThat(tree.isGrowing()).isFalse();
    find("find", 5);
    assertThat(tree.isGrowing()).isTrue();
  }

  @Test
  void callsThatLackTheSameBranchAreToldSo() {
    tree.add(answers(Read.METHOD, "save"), "writers", false);
    List<Object> gaps = new ArrayList<>();
    List.of(Call.of("find", 1), Call.of("find", 2), Call.of("list", 1))
        .forEach(call -> tree.walk(reader, call, provider -> true, 0, gaps::add));
    assertThat(gaps.get(0)).isEqualTo(gaps.get(1)).isNotEqualTo(gaps.get(2));
  }

  /**
   * Each rule is a pure function that picks its next read by the answers so far. It is the oracle.
   */
  @Test
  void everyStoredResultIsTheOneThatARunGives() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      ReadTree<String> own = new ReadTree<>();
      int hits = 0;
      for (int i = 0; i < 200; i++) {
        Call call = Call.of("m" + random.nextInt(2), random.nextInt(3));
        int up = random.nextInt(16);
        IntPredicate available = provider -> ((up >> provider) & 1) == 1;
        Map<Object, Object> answers = new LinkedHashMap<>();
        for (int step = 0; step < 5; step++) {
          int choice =
              new SplittableRandom(31L * seed + step + 7L * answers.values().toString().hashCode())
                  .nextInt(6);
          Read read =
              choice < 4
                  ? new Read(Read.Kind.AVAILABLE, null, choice)
                  : choice == 4 ? Read.METHOD : FIRST;
          answers.put(
              read,
              choice < 4 ? available.test(choice) : reader.answerFor(reader.find(read, call)));
        }
        String stored = own.find(reader, call, available, 0);
        if (stored == null) {
          assertThat(own.add(answers, answers.toString(), false)).as("seed %d", seed).isPositive();
        } else {
          assertThat(stored).as("seed %d", seed).isEqualTo(answers.toString());
          hits++;
        }
      }
      assertThat(hits).as("seed %d", seed).isGreaterThan(100);
    }
  }
}
