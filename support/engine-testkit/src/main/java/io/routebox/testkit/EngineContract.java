package io.routebox.testkit;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleError.Kind;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * The tests that every engine passes: its results, its containment and, here, its limits. A
 * subclass names the {@link #language} and, for a language of its own, gives the {@link #samples}.
 * Run it with a heap of 512 MB, so that a limit that leaks shows as a failure.
 */
public abstract class EngineContract extends ContainmentContract {
  /** For subclasses. */
  protected EngineContract() {}

  @TestFactory
  Stream<DynamicTest> limitsHoldFromBothSides() {
    return Stream.of(
            bothSides(Sample.LOOP, Limit.STEPS, 240_000, 1_000_001),
            bothSides(Sample.RECURSE, Limit.CALL_DEPTH, 200, 201),
            bothSides(Sample.MAKE_STRING, Limit.STRING_LENGTH, 1_000_000, 1_000_001),
            bothSides(Sample.MAKE_COLLECTION, Limit.COLLECTION_SIZE, 100_000, 100_001))
        .flatMap(tests -> tests);
  }

  private @Nullable Rig patient;

  /** With time and memory to spare, so that only the limit under test can end a run. */
  private Rig patient() {
    if (patient == null) {
      patient = rigUnder("limits: {cpuMillis: 60000, allocatedBytes: 4000000000}");
    }
    return patient;
  }

  @AfterAll
  void closePatientRig() {
    if (patient != null) {
      patient.close();
    }
  }

  private Stream<DynamicTest> bothSides(Sample sample, Limit limit, int under, int over) {
    return each(sample, script -> assertBothSides(patient(), script, limit, under, over));
  }

  private static void assertBothSides(Rig rig, String script, Limit limit, int under, int over) {
    assertKeeps(rig.route(script.replace("@N@", Integer.toString(under))), 0, 1, 2);
    RuleError error =
        assertFails(rig.route(script.replace("@N@", Integer.toString(over))), Kind.LIMIT);
    assertThat(error.message()).contains("limits." + limit.key());
    assertThat(error.line()).isPositive();
  }

  @Test
  void memoryIsLimited() {
    try (Rig rig = rigUnder("limits: {steps: 1000000000, cpuMillis: 60000}")) {
      assertBothSides(rig, samples().first(Sample.ALLOCATE), Limit.ALLOCATED_BYTES, 50, 1000);
    }
  }

  @Test
  void cpuTimeIsTheBackstop() {
    try (Rig rig = rigUnder("limits: {steps: 1000000000, allocatedBytes: 1000000000000}")) {
      assertBothSides(rig, samples().first(Sample.LOOP), Limit.CPU_MILLIS, 100, 2_000_000_000);
    }
  }

  @Test
  void sourceSizeIsLimited() {
    String script = samples().first(Sample.SECOND);
    String fits = "\n".repeat(65_536 - script.getBytes(UTF_8).length) + script;
    assertKeeps(rig().route(fits), 1);
    assertThat(assertFails(rig().route("\n" + fits), Kind.LIMIT).message())
        .contains("limits.sourceBytes");
  }

  @Test
  void nestingIsLimited() {
    assertKeeps(rig().route("(".repeat(20) + "invokers" + ")".repeat(20)), 0, 1, 2);
    for (int depth : new int[] {101, 30_000}) {
      assertThat(
              assertFails(
                      rig().route("[".repeat(depth) + "invokers" + "]".repeat(depth)), Kind.LIMIT)
                  .message())
          .contains("limits.nestingDepth");
    }
  }

  @TestFactory
  Stream<DynamicTest> runawayEndsAndTheNextRuleWorks() {
    return each(
        Sample.RUNAWAY,
        script -> {
          // The time-out only keeps a broken engine from hanging the build.
          assertFails(
              org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
                  Duration.ofSeconds(30), () -> rig().route(script)),
              Kind.LIMIT,
              Kind.DENIED);
          assertKeeps(rig().route(samples().first(Sample.SECOND)), 1);
        });
  }
}
