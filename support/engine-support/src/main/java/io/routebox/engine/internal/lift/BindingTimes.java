package io.routebox.engine.internal.lift;

import io.routebox.engine.internal.derived.Members;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Tape;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.derived.Values.Special;
import io.routebox.engine.internal.lift.Piece.Kind;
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
   * A remainder below the first bound is key enough by itself. Above the second, it is as good as
   * the id.
   */
  private static final long NARROW_BOUND = 1000;

  private static final long PARTIAL_BOUND = 1_000_000;

  /** How much of the call a value may tell. */
  enum Level {
    /** The script holds it. */
    OWN,
    NARROW,
    PARTIAL,
    WHOLE,
    /** As {@link #WHOLE}, and no scalar. */
    OBJECT
  }

  /** {@code fleeting} is whether it comes from the clock or a random number. */
  record Time(Level level, boolean fleeting) {
    static final Time OWN = new Time(Level.OWN, false);

    boolean isDeferred() {
      return level != Level.OWN;
    }

    Time join(Time other) {
      return new Time(
          level.compareTo(other.level) > 0 ? level : other.level, fleeting || other.fleeting);
    }

    Time at(Level other) {
      return other == Level.OWN ? OWN : new Time(other, fleeting);
    }

    Time atMost(Level most) {
      return level.compareTo(most) > 0 ? at(most) : this;
    }
  }

  private final Meanings meanings;
  private final Set<Object> pinned = new HashSet<>();
  private final Map<Object, Piece> functions = new HashMap<>();
  private final Map<Object, Time> variables = new HashMap<>();
  private final IdentityHashMap<Piece, Time> times = new IdentityHashMap<>();
  private final IdentityHashMap<Piece, Object> constants = new IdentityHashMap<>();
  private boolean changed;

  BindingTimes(Piece script, Meanings meanings) {
    this.meanings = meanings;
    List<Piece> all = new ArrayList<>();
    collect(script, all);
    Set<Object> escaped = new HashSet<>();
    for (Piece piece : all) {
      if (piece.kind == Kind.FUNCTION && functions.put(piece.value, piece) != null) {
        escaped.add(piece.value);
      }
      if (piece.kind == Kind.PIN || !meanings.canCast(piece.cast)) {
        pinned.add(piece.kind == Kind.FUNCTION ? new Piece.Result(piece.value) : piece.value);
      }
    }
    // A function is only rewritten if all that is ever done with its name is to call it.
    for (Piece piece : all) {
      Piece function = functions.get(piece.value);
      if (function != null
          && piece.kind != Kind.FUNCTION
          && piece.kind != Kind.LITERAL
          && (piece.kind != Kind.CALL || !fits(piece, function))) {
        escaped.add(piece.value);
      }
    }
    for (Piece piece : all) {
      if (piece.kind == Kind.FUNCTION) {
        pinned.add(piece.value);
        if (escaped.contains(piece.value)) {
          functions.remove(piece.value);
          pinned.add(new Piece.Result(piece.value));
          piece.partsFrom(1).forEach(parameter -> pinned.add(parameter.value));
        }
      } else if (piece.kind == Kind.CALL) {
        pinned.add(piece.value);
      }
    }
    // What nobody is known to call gives plain values.
    all.stream()
        .filter(
            piece ->
                piece.value instanceof Piece.Result result
                    && !functions.containsKey(result.function()))
        .forEach(piece -> pinned.add(piece.value));
  }

  private static boolean fits(Piece call, Piece function) {
    return call.parts.size() <= function.parts.size()
        && function.partsFrom(call.parts.size()).stream()
            .allMatch(parameter -> parameter.kind == Kind.PIN);
  }

  private static void collect(Piece piece, List<Piece> all) {
    all.add(piece);
    piece.partsFrom(piece.kind == Kind.CALL ? 1 : 0).forEach(part -> collect(part, all));
  }

  /** Has these variables hold plain values. Returns whether that is new. */
  boolean pin(Set<Object> identities) {
    return pinned.addAll(identities);
  }

  /** Works out the fixed point anew. Returns whether it was reached. */
  boolean settle(Piece script) {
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

  private void flow(Piece piece) {
    if (piece.kind == Kind.LOOP) {
      List<Piece> parameters = piece.part(1).partsFrom(1);
      Piece item = parameters.get(parameters.size() - 1);
      store(item, of(piece.part(0)).atMost(Level.WHOLE));
      if (piece.value == Piece.Loop.FOLD) {
        Time sum = of(piece.part(2)).join(variable(new Piece.Result(piece.part(1).value)));
        store(parameters.get(0), sum);
      }
    }
    piece.parts.forEach(this::flow);
    Piece function = piece.kind == Kind.CALL ? functionOf(piece) : null;
    for (int i = 1; function != null && i < piece.parts.size(); i++) {
      store(function.part(i), of(piece.part(i)));
    }
    if (piece.kind == Kind.ASSIGNMENT || piece.kind == Kind.UPDATE || piece.kind == Kind.RETURN) {
      store(piece, of(piece.part(0)));
    }
  }

  private void store(Piece target, Time value) {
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

  @Nullable Piece functionOf(Piece call) {
    return functions.get(call.value);
  }

  /** The variable whose value a call or a loop gives, or else the piece itself. */
  static Object resultOf(Piece piece) {
    if (piece.kind == Kind.LOOP) {
      return piece.value == Piece.Loop.FIND || piece.value == Piece.Loop.FOLD
          ? piece.part(1).part(1).value
          : piece;
    }
    return piece.kind == Kind.CALL ? new Piece.Result(piece.value) : piece.value;
  }

  /** The time of what a piece gives where a deferred value will do. */
  Time of(Piece piece) {
    Time time = times.get(piece);
    if (time == null) {
      time = workOut(piece);
      times.put(piece, time);
    }
    return time;
  }

  private Time workOut(Piece piece) {
    if (piece.isChoice()) {
      return piece.partsFrom(piece.name.matches("\\?|&&") ? 1 : 0).stream()
          .map(this::of)
          .reduce(Time.OWN, Time::join);
    }
    return switch (piece.kind) {
      case VARIABLE, CALL, LOOP -> variable(resultOf(piece));
      case BLOCK -> piece.parts.isEmpty() ? Time.OWN : of(piece.part(piece.parts.size() - 1));
      case OPERATION -> {
        Term meaning = liftable(piece);
        if (meaning == null) {
          yield Time.OWN;
        }
        Time time =
            timeOf(
                meaning,
                piece.parts.stream().map(this::of).toList(),
                piece.parts.stream().map(this::constantOf).toList());
        // Whole numbers from a fraction that was scaled up, as in (int) (Math.random() * 4).
        boolean scaled =
            meaning.uses(op -> op == Op.INT || op == Op.TRUNCATE)
                && piece.part(0).name.matches("\\.?\\*");
        yield scaled ? time.atMost(Level.PARTIAL) : time;
      }
      default -> Time.OWN;
    };
  }

  private static Time timeOf(Term term, List<Time> holes, List<Object> constants) {
    if (term.op() == Op.HOLE) {
      return holes.get((Integer) term.constant());
    }
    Time operands =
        term.operands().stream()
            .skip(term.op() == Op.IF || term.op() == Op.SAFE || term.op() == Op.AND ? 1 : 0)
            .map(operand -> timeOf(operand, holes, constants))
            .reduce(new Time(Level.OWN, term.op().isFleeting()), Time::join);
    return switch (term.op().width()) {
      case FEW -> Time.OWN;
      case SMALL -> operands.at(Level.NARROW);
      case BOUNDED -> operands.at(levelBelow(term.operands().get(1), holes, constants));
      case PART -> operands.atMost(Level.PARTIAL);
      case SAME ->
          term.op() == Op.OF_KIND || term.op() == Op.SAFE ? operands : operands.atMost(Level.WHOLE);
      case WHOLE_VALUE -> operands.at(Level.WHOLE);
      case OBJECT -> operands.at(Level.OBJECT);
    };
  }

  /** A bound that the script works out, such as {@code invokers.size()}, is taken to be small. */
  private static Level levelBelow(Term bound, List<Time> holes, List<Object> constants) {
    Object constant =
        bound.op() == Op.HOLE ? constants.get((Integer) bound.constant()) : bound.constant();
    long most = constant instanceof Number number ? number.longValue() : 0;
    return most > PARTIAL_BOUND || timeOf(bound, holes, constants).isDeferred()
        ? Level.WHOLE
        : most > NARROW_BOUND ? Level.PARTIAL : Level.NARROW;
  }

  /** The meaning of an operation, if it is worth a request. */
  @Nullable Term liftable(Piece operation) {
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
        : operation.isSafe() ? Term.of(Op.SAFE, List.of(Term.hole(0), meaning)) : meaning;
  }

  /**
   * A narrow value is a good key as it is. It stays deferred only through arithmetic and order,
   * which seldom decline, and through comparisons with constants.
   */
  private boolean narrowsFurther(Term meaning, List<Piece> operands) {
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

  /** Whether evaluating a piece changes nothing. */
  boolean isInert(Piece piece) {
    return piece.kind == Kind.VARIABLE || constantOf(piece) != Special.DECLINED;
  }

  /** The value of a piece that is made of literals, or else {@link Special#DECLINED}. */
  Object constantOf(Piece piece) {
    Object constant = piece.kind == Kind.LITERAL ? piece.value : constants.get(piece);
    if (constant == null) {
      constant = piece.kind == Kind.OPERATION ? fold(piece) : Special.DECLINED;
      constants.put(piece, constant);
    }
    return constant;
  }

  private Object fold(Piece operation) {
    List<Object> operands = operation.parts.stream().map(this::constantOf).toList();
    if (operation.name.equals("list")) {
      return Members.of(Members.Kind.LIST, operands);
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
