package io.routebox.engine.internal.lift;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Op.Width;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.derived.Values.Members;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a script's expressions into terms, as far as they are any. */
final class Terms {
  /** A term with at most this many values is key enough by itself. */
  private static final int FEW = 1000;

  private static final Set<String> BRANCHING = Set.of("&&", "||", "?", "?:", "??");

  private final Meanings meanings;
  private final Dialect dialect;
  private final Variables variables;
  private final Map<Piece, Optional<Term>> known = new HashMap<>();
  private final List<Piece> holes = new ArrayList<>();
  private final Map<Object, Integer> declarations = new HashMap<>();
  private final Map<Integer, Term> locals = new HashMap<>();

  Terms(Meanings meanings, Variables variables) {
    this.meanings = meanings;
    this.dialect = meanings.dialect();
    this.variables = variables;
  }

  /** From now on, a variable stands for the term of the site that declares it. */
  void declare(Object variable, int site, Term term) {
    declarations.put(variable, site);
    locals.put(site, expanded(term));
  }

  Piece hole(int number) {
    return holes.get(number);
  }

  /** Whether a hole's value can be had before its site's code runs. */
  boolean isEarly(int hole) {
    return hole(hole).kind == Piece.Kind.VARIABLE && variables.isSteady(hole(hole).value);
  }

  /** A term with its variables written out. */
  Term expanded(Term term) {
    return term.with(
        leaf ->
            leaf.op() == Op.LOCAL ? requireNonNull(locals.get((Integer) leaf.constant())) : leaf);
  }

  /** The term of an expression that reads something, or is constant. */
  @Nullable Term of(Piece piece) {
    Optional<Term> term = known.get(piece);
    if (term == null) {
      term =
          Optional.ofNullable(make(piece))
              .filter(
                  made ->
                      made.op() == Op.CONSTANT
                          ? made.constant() != Values.Special.DECLINED
                          : reads(made) && fits(made));
      known.put(piece, term);
    }
    return term.orElse(null);
  }

  private boolean fits(Term term) {
    return term.size() <= Term.MAX_SIZE / 2 && expanded(term).size() < Term.MAX_SIZE;
  }

  private @Nullable Term make(Piece piece) {
    return switch (piece.kind) {
      case LITERAL -> Term.leaf(Op.CONSTANT, dialect, piece.value);
      case VARIABLE ->
          declarations.containsKey(piece.value)
              ? Term.leaf(Op.LOCAL, dialect, requireNonNull(declarations.get(piece.value)))
              : null;
      case TEST -> {
        Term value = of(piece.parts.get(0));
        yield value == null ? null : Term.of(Op.TRUTH, dialect, List.of(value));
      }
      case OPERATION ->
          piece.name.equals("list")
              ? constants(piece.parts)
              : piece.name.equals("switch") ? choice(piece) : operation(piece);
      default -> null;
    };
  }

  private @Nullable Term constants(List<Piece> items) {
    List<Object> values = new ArrayList<>();
    for (Piece item : items) {
      Term term = of(item);
      if (term == null || term.op() != Op.CONSTANT) {
        return null;
      }
      values.add(term.constant());
    }
    return Term.leaf(Op.CONSTANT, dialect, Members.of(values));
  }

  private @Nullable Term choice(Piece piece) {
    Term subject = of(piece.parts.get(0));
    Term cases = constants(piece.parts.subList(1, piece.parts.size()));
    Term meaning = meanings.of(Piece.operation(piece.origin, 0, "switch", List.of(piece, piece)));
    return subject == null
            || cases == null
            || meaning == null
            || !(cases.constant() instanceof Members)
        ? null
        : meaning.with(leaf -> leaf.constant().equals(0) ? subject : cases);
  }

  private @Nullable Term operation(Piece piece) {
    Term meaning = meanings.of(piece);
    if (meaning == null) {
      return null;
    }
    List<Term> operands = new ArrayList<>();
    boolean branches = BRANCHING.contains(piece.name);
    for (Piece part : piece.parts) {
      Term operand = of(part);
      if (operand == null && branches) {
        return null;
      }
      if (operand == null) {
        operand = Term.leaf(Op.HOLE, dialect, holes.size());
        holes.add(part);
      }
      // Whether the script's own code runs must not depend on a value that is no key.
      if (!operands.isEmpty()
          && (branches || piece.isSafe())
          && operand.all().anyMatch(this::needsItsTurn)) {
        return null;
      }
      operands.add(operand);
    }
    if (Stream.concat(Stream.of(meaning), operands.stream()).filter(Terms::draws).count() > 1) {
      return null;
    }
    boolean hasHoles = operands.stream().anyMatch(operand -> operand.op() == Op.HOLE);
    boolean isSource = meaning.all().anyMatch(Terms::isSource);
    if (hasHoles && !isSource) {
      // The script's own values are only worth taking in where they narrow something down.
      boolean looksInside =
          meaning.all().anyMatch(part -> part.op() == Op.GET || part.op() == Op.INDEX);
      List<Term> subjects = looksInside ? operands.subList(0, 1) : operands;
      if (subjects.stream().allMatch(operand -> isNarrow(expanded(operand)))) {
        return null;
      }
    }
    if (operands.stream().allMatch(operand -> isNarrow(expanded(operand)))
        && Stream.of(1, "1", true).allMatch(sample -> declines(meaning, operands, sample))) {
      // The operands are good keys as they are, and this would only lose them.
      return null;
    }
    Term term = filled(meaning, operands);
    return piece.isSafe() ? Term.of(Op.SAFE, dialect, List.of(operands.get(0), term)) : term;
  }

  private static Term filled(Term meaning, List<Term> operands) {
    return meaning.with(
        leaf -> leaf.op() == Op.HOLE ? operands.get((Integer) leaf.constant()) : leaf);
  }

  /** Whether an operation declines with a sample in place of each operand that is no constant. */
  private boolean declines(Term meaning, List<Term> operands, Object sample) {
    Term given = Term.leaf(Op.CONSTANT, dialect, dialect.of(sample));
    return !meaning.all().anyMatch(Terms::isSource)
        && filled(
                    meaning,
                    operands.stream().map(one -> one.op() == Op.CONSTANT ? one : given).toList())
                .constant()
            == Values.Special.DECLINED;
  }

  private static boolean draws(Term term) {
    return term.all().anyMatch(part -> part.op() == Op.TURN);
  }

  private boolean needsItsTurn(Term leaf) {
    return leaf.op() == Op.TURN || (leaf.op() == Op.HOLE && !isEarly((Integer) leaf.constant()));
  }

  private static boolean isSource(Term term) {
    return term.op().width() == Width.SOURCE || term.op().isFleeting() || term.op() == Op.CONTEXT;
  }

  private static boolean reads(Term term) {
    return term.all().anyMatch(part -> isSource(part) || part.op() == Op.LOCAL);
  }

  /** Whether a term, with its variables written out, has few values. */
  static boolean isNarrow(Term term) {
    if (term.op().width() == Width.BOUNDED) {
      Term bound = term.operands().get(1);
      if (!reads(bound)
          && !(bound.constant() instanceof Number number
              && bound.op() == Op.CONSTANT
              && number.longValue() > FEW)) {
        return true;
      }
    }
    return term.op().width() == Width.FEW
        || (!isSource(term) && results(term).allMatch(Terms::isNarrow));
  }

  /** Whether a term, with its variables written out, has fewer values than what it reads. */
  static boolean isPartial(Term term) {
    if (term.op() == Op.GET && term.operands().get(0).op() == Op.TIME) {
      return true;
    }
    if (term.op() == Op.ITEM && term.operands().get(0).op() == Op.SPLIT) {
      return true;
    }
    if (term.op() == Op.INDEX) {
      // An index reads an item, unless the receiver is likely to be text.
      List<Term> operands = term.operands();
      Object index = operands.get(1).constant();
      return isPartial(operands.get(0))
          || index instanceof Values.Span
          || operands.get(0).op() == Op.ATTACHMENT
          || operands.get(0).op() == Op.TEXT
          || operands.get(0).op() == Op.SPLIT
          || (index instanceof Number number && number.longValue() < 0);
    }
    return isNarrow(term)
        || term.op().width() == Width.BOUNDED
        || (term.op().width() == Width.PART
            && (term.op() != Op.INT || term.operands().get(0).op() == Op.MULTIPLY))
        || (!isSource(term) && results(term).allMatch(Terms::isPartial));
  }

  /** The operands that a term's value is made from. */
  private static Stream<Term> results(Term term) {
    return term.operands().stream()
        .skip(term.op() == Op.IF || term.op() == Op.SAFE || term.op() == Op.AND ? 1 : 0);
  }
}
