package io.routebox.engine.internal.lift;

import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Tape;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.derived.Values.Special;
import io.routebox.engine.internal.lift.IrNode.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A binding-time analysis, as in partial evaluation: which expressions, variables and functions may
 * have a deferred value, and which have one of the script's own. It is a fixed point over all
 * assignments, whatever their order.
 */
final class BindingTimes {
  private static final int MAX_PASSES = 24;

  /**
   * A remainder below the first bound has few enough values to be a key. Above the second, it has
   * about as many as the id.
   */
  private static final long NARROW_BOUND = 1000;

  private static final long PARTIAL_BOUND = 1_000_000;

  /** A value's binding time: how many different values it takes over many calls. */
  enum Level {
    /** Not deferred: the script has the value itself. */
    OWN,
    NARROW,
    PARTIAL,
    WHOLE,
    /** As {@link #WHOLE}, and no scalar. */
    OBJECT
  }

  /** {@code nondeterministic} is whether it comes from the clock or a random number. */
  record Time(Level level, boolean nondeterministic) {
    static final Time OWN = new Time(Level.OWN, false);

    boolean isDeferred() {
      return level != Level.OWN;
    }

    Time join(Time other) {
      return new Time(
          level.compareTo(other.level) > 0 ? level : other.level,
          nondeterministic || other.nondeterministic);
    }

    Time at(Level other) {
      return other == Level.OWN ? OWN : new Time(other, nondeterministic);
    }

    Time atMost(Level most) {
      return level.compareTo(most) > 0 ? at(most) : this;
    }
  }

  private final Meanings meanings;
  private final Set<Object> pinned = new HashSet<>();
  private final Map<Object, IrNode> functions = new HashMap<>();
  private final Map<Object, Time> variables = new HashMap<>();
  private final IdentityHashMap<IrNode, Time> times = new IdentityHashMap<>();
  private final IdentityHashMap<IrNode, Object> constants = new IdentityHashMap<>();
  private boolean changed;

  BindingTimes(IrNode script, Meanings meanings) {
    this.meanings = meanings;
    List<IrNode> all = new ArrayList<>();
    collect(script, all);
    Set<Object> escaped = new HashSet<>();
    for (IrNode ir : all) {
      if (ir.kind == Kind.FUNCTION && functions.put(ir.value, ir) != null) {
        escaped.add(ir.value);
      }
      if (ir.kind == Kind.PIN || !meanings.canCast(ir.cast)) {
        pinned.add(ir.kind == Kind.FUNCTION ? new IrNode.Result(ir.value) : ir.value);
      }
    }
    // A function is only rewritten if all that is ever done with its name is to call it.
    for (IrNode ir : all) {
      IrNode function = functions.get(ir.value);
      if (function != null
          && ir.kind != Kind.FUNCTION
          && ir.kind != Kind.LITERAL
          && (ir.kind != Kind.CALL || !fits(ir, function))) {
        escaped.add(ir.value);
      }
    }
    for (IrNode ir : all) {
      if (ir.kind == Kind.FUNCTION) {
        pinned.add(ir.value);
        if (escaped.contains(ir.value)) {
          functions.remove(ir.value);
          pinned.add(new IrNode.Result(ir.value));
          ir.partsFrom(1).forEach(parameter -> pinned.add(parameter.value));
        }
      } else if (ir.kind == Kind.CALL) {
        pinned.add(ir.value);
      }
    }
    // A function without a known caller returns plain values.
    all.stream()
        .filter(
            ir ->
                ir.value instanceof IrNode.Result result
                    && !functions.containsKey(result.function()))
        .forEach(ir -> pinned.add(ir.value));
  }

  private static boolean fits(IrNode call, IrNode function) {
    return call.parts.size() <= function.parts.size()
        && function.partsFrom(call.parts.size()).stream()
            .allMatch(parameter -> parameter.kind == Kind.PIN);
  }

  private static void collect(IrNode ir, List<IrNode> all) {
    all.add(ir);
    ir.partsFrom(ir.kind == Kind.CALL ? 1 : 0).forEach(part -> collect(part, all));
  }

  /** Pins variables, so that they are never deferred. Returns whether any was not pinned before. */
  boolean pin(Set<Object> identities) {
    return pinned.addAll(identities);
  }

  /** Works out the fixed point anew. Returns whether it was reached. */
  boolean settle(IrNode script) {
    variables.clear();
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      changed = false;
      times.clear();
      flow(script);
      if (!changed) {
        return true;
      }
    }
    return false;
  }

  private void flow(IrNode ir) {
    if (ir.kind == Kind.LOOP) {
      List<IrNode> parameters = ir.part(1).partsFrom(1);
      IrNode item = parameters.get(parameters.size() - 1);
      store(item, of(ir.part(0)).atMost(Level.WHOLE));
      if (ir.value == IrNode.Loop.FOLD) {
        Time sum = of(ir.part(2)).join(variable(new IrNode.Result(ir.part(1).value)));
        store(parameters.get(0), sum);
      }
    }
    ir.parts.forEach(this::flow);
    IrNode function = ir.kind == Kind.CALL ? functionOf(ir) : null;
    for (int i = 1; function != null && i < ir.parts.size(); i++) {
      store(function.part(i), of(ir.part(i)));
    }
    if (ir.kind == Kind.ASSIGNMENT || ir.kind == Kind.UPDATE || ir.kind == Kind.RETURN) {
      store(ir, of(ir.part(0)));
    }
  }

  private void store(IrNode target, Time value) {
    Time before = variable(target.value);
    Time after = before.join(afterCast(target.cast, value));
    if (!pinned.contains(target.value) && !after.equals(before)) {
      variables.put(target.value, after);
      changed = true;
    }
  }

  private Time afterCast(String cast, Time value) {
    Term meaning = meanings.of(cast, 1);
    return meaning == null || !value.isDeferred()
        ? value
        : timeOf(meaning, List.of(value), List.of(Special.DECLINED));
  }

  Time variable(Object identity) {
    return variables.getOrDefault(identity, Time.OWN);
  }

  @Nullable IrNode functionOf(IrNode call) {
    return functions.get(call.value);
  }

  /** The variable whose value a call or a loop gives, or else the IR node itself. */
  static Object resultOf(IrNode ir) {
    if (ir.kind == Kind.LOOP) {
      return ir.value == IrNode.Loop.FIND || ir.value == IrNode.Loop.FOLD
          ? ir.part(1).part(1).value
          : ir;
    }
    return ir.kind == Kind.CALL ? new IrNode.Result(ir.value) : ir.value;
  }

  /** The binding time of an IR node's value, in a place where a deferred value is accepted. */
  Time of(IrNode ir) {
    Time time = times.get(ir);
    if (time == null) {
      time = workOut(ir);
      times.put(ir, time);
    }
    return time;
  }

  private Time workOut(IrNode ir) {
    if (ir.isChoice()) {
      return ir.partsFrom(ir.name.matches("\\?|&&") ? 1 : 0).stream()
          .map(this::of)
          .reduce(Time.OWN, Time::join);
    }
    return switch (ir.kind) {
      case VARIABLE, CALL, LOOP -> variable(resultOf(ir));
      case BLOCK -> ir.parts.isEmpty() ? Time.OWN : of(ir.part(ir.parts.size() - 1));
      case OPERATION -> {
        Term meaning = liftable(ir);
        if (meaning == null) {
          yield Time.OWN;
        }
        Time time =
            timeOf(
                meaning,
                ir.parts.stream().map(this::of).toList(),
                ir.parts.stream().map(this::constantOf).toList());
        // Whole numbers from a fraction that was scaled up, as in (int) (Math.random() * 4).
        boolean scaled =
            meaning.uses(op -> op == Op.INT || op == Op.TRUNCATE)
                && ir.part(0).name.matches("\\.?\\*");
        yield scaled ? time.atMost(Level.PARTIAL) : time;
      }
      default -> Time.OWN;
    };
  }

  private Time timeOf(Term term, List<Time> placeholders, List<Object> constants) {
    if (term.op() == Op.PLACEHOLDER) {
      return placeholders.get((Integer) term.constant());
    }
    Time operands =
        term.operands().stream()
            .skip(term.op() == Op.IF || term.op() == Op.SAFE || term.op() == Op.AND ? 1 : 0)
            .map(operand -> timeOf(operand, placeholders, constants))
            .reduce(new Time(Level.OWN, term.op().isNondeterministic()), Time::join);
    return switch (term.op().cardinality()) {
      // A table would have to try each position, where the script only compares it.
      case FEW ->
          meanings.explains() && (term.op() == Op.POSITION || term.op() == Op.LAST_POSITION)
              ? operands.at(Level.NARROW)
              : Time.OWN;
      case SMALL -> operands.at(Level.NARROW);
      case BOUNDED -> operands.at(levelBelow(term.operands().get(1), placeholders, constants));
      case PART -> operands.atMost(Level.PARTIAL);
      case SAME ->
          term.op() == Op.OF_KIND || term.op() == Op.SAFE ? operands : operands.atMost(Level.WHOLE);
      case WHOLE_VALUE -> operands.at(Level.WHOLE);
      case OBJECT -> operands.at(Level.OBJECT);
    };
  }

  /** A bound that the script works out, such as {@code invokers.size()}, is taken to be small. */
  private Level levelBelow(Term bound, List<Time> placeholders, List<Object> constants) {
    Object constant =
        bound.op() == Op.PLACEHOLDER ? constants.get((Integer) bound.constant()) : bound.constant();
    long most = constant instanceof Number number ? number.longValue() : 0;
    return most > PARTIAL_BOUND || timeOf(bound, placeholders, constants).isDeferred()
        ? Level.WHOLE
        : most > NARROW_BOUND ? Level.PARTIAL : Level.NARROW;
  }

  /** The meaning of an operation, if it is worth a request. */
  @Nullable Term liftable(IrNode operation) {
    Term meaning = meanings.of(operation);
    if (meaning == null
        || (operation.isSafe() && !operation.partsFrom(1).stream().allMatch(this::isInert))) {
      return null;
    }
    Time operands = operation.parts.stream().map(this::of).reduce(Time.OWN, Time::join);
    boolean worthIt =
        meaning.uses(Op::isSource)
            || ((!meaning.uses(op -> op.looksInside() || op.hasEffect())
                    || of(operation.part(0)).isDeferred())
                && (operands.level() == Level.NARROW
                    ? narrowsFurther(meaning, operation.parts)
                    : operands.isDeferred()));
    return !worthIt
        ? null
        : operation.isSafe() ? Term.of(Op.SAFE, List.of(Term.placeholder(0), meaning)) : meaning;
  }

  /**
   * Whether a value of low cardinality stays deferred through an operation. It is already a good
   * key, so it does only through arithmetic and order, which seldom decline, and through
   * comparisons with constants.
   */
  private boolean narrowsFurther(Term meaning, List<IrNode> operands) {
    Object one = meanings.dialect().of(1);
    List<Object> samples =
        operands.stream()
            .map(this::constantOf)
            .map(value -> value == Special.DECLINED ? one : value)
            .toList();
    Object result = Tape.fold(meanings.dialect(), meaning, samples);
    return (result instanceof Number || result instanceof Boolean)
        && (!meaning.uses(Op::compares)
            || operands.stream()
                .allMatch(part -> of(part).isDeferred() || constantOf(part) != Special.DECLINED));
  }

  /** Whether an IR node has no side effects. */
  boolean isInert(IrNode ir) {
    return ir.kind == Kind.VARIABLE || constantOf(ir) != Special.DECLINED;
  }

  /** The value of an IR node that is made of literals, or else {@link Special#DECLINED}. */
  Object constantOf(IrNode ir) {
    Object constant = ir.kind == Kind.LITERAL ? ir.value : constants.get(ir);
    if (constant == null) {
      constant = ir.kind == Kind.OPERATION ? fold(ir) : Special.DECLINED;
      constants.put(ir, constant);
    }
    return constant;
  }

  private Object fold(IrNode operation) {
    List<Object> operands = operation.parts.stream().map(this::constantOf).toList();
    if (operation.name.equals("list")) {
      return ConstantSet.of(ConstantSet.Kind.LIST, operands);
    }
    Term meaning = meanings.of(operation);
    return meaning == null
            || operation.isSafe()
            || meaning.uses(Op::isSource)
            || operands.contains(Special.DECLINED)
        ? Special.DECLINED
        : Tape.fold(meanings.dialect(), meaning, operands);
  }
}
