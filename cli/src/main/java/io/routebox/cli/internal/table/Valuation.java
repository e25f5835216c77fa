package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Read;
import io.routebox.engine.RuleException;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Operations;
import io.routebox.internal.decide.ConditionRule;
import io.routebox.internal.decide.FixedCall;
import io.routebox.rule.Table;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values of expressions for one sample, or for one value of a single expression. The router's
 * own code does each operation.
 */
final class Valuation {
  private final Map<Expr, Object> values = new HashMap<>();
  private final @Nullable Sample sample;
  private final Read.Source reads;

  Valuation(Scene scene, Sample sample) {
    this.sample = sample;
    this.reads = scene.probe().reads(scene.callOf(sample));
  }

  /** Whatever needs more of a call than {@code subject} declines. */
  Valuation(Expr subject, Object value) {
    sample = null;
    reads = read -> DECLINED;
    values.put(subject, value);
  }

  Object of(Expr expr) {
    if (expr.isConstant()) {
      return expr.detail;
    }
    Object value = values.get(expr);
    if (value == null) {
      value = evaluate(expr);
      values.put(expr, value);
    }
    return value;
  }

  private Object evaluate(Expr expr) {
    if (expr.detail instanceof ConditionRule.CallTest test) {
      Object text = of(expr.operands.get(0));
      return text instanceof String || text == NULL
          ? (Object) test.passes().test(text == NULL ? null : (String) text)
          : DECLINED;
    }
    if (expr.operands.isEmpty()) {
      return sample == null ? DECLINED : read(expr, sample);
    }
    Read.Source source =
        expr.op == Op.LOOKUP
            ? read -> rowOf((Map<?, ?>) expr.detail, read)
            : expr.detail instanceof Long salt && sample != null
                ? read -> FixedCall.seedOf(requireNonNull(sample).call()) + salt
                : reads;
    return Operations.evaluate(
        expr.op, expr.dialect, source, operand(expr, 0), operand(expr, 1), operand(expr, 2));
  }

  /** The node of an attachment serves all languages, so each takes its text anew. */
  private Object operand(Expr expr, int index) {
    Expr operand = expr.operands.get(index);
    Object value = of(operand);
    return operand.op == Op.ATTACHMENT && value instanceof String ? expr.dialect.of(value) : value;
  }

  /** How many expressions have been evaluated. */
  int work() {
    return values.size();
  }

  private Object read(Expr expr, Sample given) {
    try {
      if (expr.detail instanceof Expr.KeyText key) {
        return requireNonNullElse(key.test().textOf().apply(reads), NULL);
      }
      Expr.Whole whole = (Expr.Whole) expr.detail;
      return switch (whole.read().kind()) {
        case AVAILABLE -> given.at(whole.place()) == null;
        case RANDOM -> FixedCall.seedOf(given.call()) + whole.salt();
        default -> reads.answer(whole.read());
      };
    } catch (RuleException e) {
      return DECLINED;
    }
  }

  static Object rowOf(Map<?, ?> tables, Read row) {
    return tables.get(requireNonNull(row.parent()).key()) instanceof Table table
        ? requireNonNullElse(table.get(String.valueOf(row.key())), Read.Shape.NULL)
        : Read.Shape.ABSENT;
  }
}
