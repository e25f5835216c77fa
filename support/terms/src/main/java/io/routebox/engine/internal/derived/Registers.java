package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.DerivedRead.Register;
import io.routebox.engine.internal.derived.DerivedRead.Step;
import java.util.Arrays;
import java.util.List;

/**
 * Answers the derived reads of one path, in their order, for one call. A run and a walk of the tree
 * both get their answers here, so they cannot disagree. For one thread only.
 */
public final class Registers {
  private final Read.Source call;
  private Object[] values = new Object[8];

  /** A source declines a read by answering {@link Values.Special#DECLINED}, or by throwing. */
  public Registers(Read.Source call) {
    this.call = call;
  }

  /** A value that a script can be given, or {@link Values.Special#DECLINED}. */
  public Object answer(DerivedRead derived) {
    List<Step> steps = derived.steps();
    int first = derived.first();
    if (first + steps.size() > values.length) {
      values = Arrays.copyOf(values, 2 * (first + steps.size()));
    }
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      values[first + i] =
          Operations.evaluate(
              step.op(),
              derived.dialect(),
              call,
              valueOf(step.a()),
              valueOf(step.b()),
              valueOf(step.c()));
    }
    List<Register> required = derived.required();
    for (int i = 0; i < required.size(); i++) {
      if (values[required.get(i).number()] == DECLINED) {
        return DECLINED;
      }
    }
    Object result = valueOf(derived.result());
    return Values.isScalar(result) ? result : DECLINED;
  }

  private Object valueOf(Object operand) {
    return operand instanceof Register register ? values[register.number()] : operand;
  }
}
