package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.DerivedRead.Register;
import io.routebox.engine.internal.derived.DerivedRead.Step;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

final class TapeTest {
  private final Tape tape = new Tape(Dialect.JAVASCRIPT);
  private final Object id =
      tape.add(Op.ITEM, List.of(tape.add(Op.ARGUMENTS, List.of(View.INVOCATION)), 0L));

  private static Registers callWith(Object argument) {
    return new Registers(
        read ->
            switch (read.kind()) {
              case ITEM -> argument;
              case SIZE -> 1;
              default -> Read.Shape.LIST;
            });
  }

  @Test
  void equalStepsShareARegisterAndConstantsAreFolded() {
    assertThat(tape.add(Op.REMAINDER, List.of(id, 100L)))
        .isInstanceOf(Register.class)
        .isEqualTo(tape.add(Op.REMAINDER, List.of(id, tape.add(Op.ADD, List.of(60L, 40L)))));
  }

  @Test
  void aLaterDerivedReadHasOnlyTheNewSteps() {
    Object bucket = tape.add(Op.REMAINDER, List.of(id, 100L));
    DerivedRead first = tape.ask(tape.add(Op.LESS, List.of(bucket, 5L)));
    DerivedRead second = tape.ask(tape.add(Op.IDENTICAL, List.of(bucket, 99L)));
    assertThat(second.steps()).extracting(Step::op).containsExactly(Op.IDENTICAL);
    Registers call = callWith(1099);
    assertThat(List.of(call.answer(first), call.answer(second))).containsExactly(false, true);
  }

  @Test
  void aStepThatCouldHaveFailedDeclinesTheReadThoughItsValueIsUnused() {
    tape.require(tape.add(Op.REMAINDER, List.of(id, 100L)));
    DerivedRead check = tape.ask(true);
    assertThat(callWith(7).answer(check)).isEqualTo(true);
    assertThat(callWith(Read.Shape.MAP).answer(check)).isEqualTo(DECLINED);
  }

  @Test
  void aValueInTheKeyIsAConstantFromThenOn() {
    tape.learn(id, 7L);
    assertThat(tape.add(Op.ADD, List.of(id, 1L))).isEqualTo(8L);
  }

  @Test
  void theWorkOfOnePathIsBounded() {
    assertThatThrownBy(
            () -> LongStream.range(0, 3000).forEach(i -> tape.add(Op.ADD, List.of(id, i))))
        .isInstanceOf(Tape.Refused.class);
  }

  @Test
  void aStepCannotUseARegisterThatDoesNotExist() {
    assertThatThrownBy(
            () -> tape.append(new Step(Op.ADD, new Register(99), 1L, Values.Special.NONE)))
        .isInstanceOf(Tape.Refused.class);
  }

  @Test
  void aTermTakesItsOperandsThroughItsPlaceholders() {
    Term less =
        Term.of(
            Op.LESS,
            List.of(
                Term.of(Op.REMAINDER, List.of(Term.placeholder(0), Term.constant(100L))),
                Term.placeholder(1)));
    assertThat(Tape.fold(Dialect.JAVASCRIPT, less, List.of(1003L, 5L))).isEqualTo(true);
    assertThat(Tape.fold(Dialect.JAVASCRIPT, less, List.of(1003L, 3L))).isEqualTo(false);
    assertThat(less.uses(op -> op == Op.REMAINDER)).isTrue();
    assertThat(less.uses(Op::isNondeterministic)).isFalse();
  }
}
