package io.routebox.engine.internal.lift;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.CacheKey;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.source.Positions;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Lifts {@code var id = invocation.getArguments()[0]} and one use of it, given as IR. */
final class PlanTest {
  private final Object mention = new Object();
  private final Object comparison = new Object();

  private static IrNode operation(Object origin, String name, IrNode... operands) {
    return IrNode.operation(origin, 0, name, List.of(operands));
  }

  private static IrNode number(long value) {
    return IrNode.literal(new Object(), value);
  }

  private IrNode id() {
    return IrNode.variable(mention, 0, "id", "id");
  }

  private IrNode canary() {
    return IrNode.test(
        operation(comparison, "<", operation(new Object(), "%", id(), number(100)), number(5)));
  }

  /** {@code writesAll} is whether the engine writes every replacement that the plan has. */
  private Plan.Lifted<Plan> lift(String policy, IrNode use, boolean writesAll) {
    IrNode first =
        operation(
            new Object(),
            "[]",
            operation(
                new Object(),
                ".getArguments",
                IrNode.variable(new Object(), 0, "invocation", "invocation")),
            number(0));
    IrNode script =
        IrNode.block(
            new Object(),
            List.of(IrNode.discard(IrNode.assignment(new Object(), "id", "", first)), use));
    try (PolicySandbox sandbox = new PolicySandbox(Policy.parse("test", "version: 1\n" + policy))) {
      return Plan.lift(
          () -> script,
          new Meanings(sandbox, "javascript", Dialect.JAVASCRIPT),
          new Positions("id"),
          () -> {},
          plan -> {
            if (writesAll) {
              write(script, plan);
            }
            return plan;
          });
    }
  }

  private static void write(IrNode node, Plan plan) {
    plan.take(node.origin);
    node.parts.forEach(part -> write(part, plan));
  }

  @Test
  void aComparisonBecomesARequestAndItsVariableIsDeleted() {
    Plan.Lifted<Plan> lifted = lift("", canary(), true);
    assertThat(lifted.get().deleted()).containsExactly("id");
    assertThat(lifted.get().renames(mention)).isTrue();
    assertThat(lifted.get().take(comparison)).isInstanceOf(Code.Request.class);
    assertThat(lifted.keys())
        .singleElement()
        .extracting(CacheKey::text)
        .asString()
        .contains("% 100 < 5");
  }

  @Test
  void aVariableThatIsUsedInAnUnknownWayIsKept() {
    Plan.Lifted<Plan> lifted =
        lift("", IrNode.other(new Object(), List.of(IrNode.pin("id"), canary())), true);
    assertThat(lifted.form() == null ? Set.of() : lifted.get().deleted()).isEmpty();
  }

  @Test
  void thereIsNoLiftedFormUnlessEveryReplacementIsWritten() {
    assertThat(lift("", canary(), false).form()).isNull();
  }

  @Test
  void aPolicyCanTurnLiftingOff() {
    assertThat(lift("derivedReads: false", canary(), true).form()).isNull();
  }

  @Test
  void everyLineOfTheTableNamesOnlyItsOwnOperands() {
    for (Dialect dialect : Dialect.values()) {
      assertThat(Meanings.of(dialect))
          .hasSizeGreaterThan(100)
          .allSatisfy(
              meaning ->
                  assertThat(lastPlaceholderOf(meaning.term()))
                      .as(meaning.name())
                      .isLessThan(meaning.operands()));
    }
  }

  private static int lastPlaceholderOf(Term term) {
    return term.op() == Op.PLACEHOLDER
        ? (Integer) term.constant()
        : term.operands().stream().mapToInt(PlanTest::lastPlaceholderOf).max().orElse(-1);
  }
}
