package io.routebox.engine.internal.lift;

import io.routebox.engine.CacheKey;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Marks.Kind;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Site;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sites of one script, and the marks that an engine puts around them.
 *
 * <p>A site is a largest expression that is a term. A variable that is declared once with one is
 * looked through: its declaration only has to succeed, and each of its uses is a site or a part of
 * one.
 */
public final class Plan {
  /** The plan without any marks. */
  public static final Plan NONE = new Plan();

  /** In place of a mark's code. */
  public static final int NO_MARK = -1;

  private static final int MAX_SITES = 256;
  private static final int MAX_KEYS = 50;
  private static final int MAX_TEXT = 120;

  /**
   * The marks around an expression.
   *
   * @param variables the origins of the variables whose values go with the mark before it
   * @param after goes with the expression's value
   */
  public record Wrap(int before, List<Object> variables, int after) {}

  private final List<Site> sites = new ArrayList<>();
  private final IdentityHashMap<Object, Wrap> wraps = new IdentityHashMap<>();
  private final Set<CacheKey> keys = new LinkedHashSet<>();

  private Plan() {}

  public static Plan of(Piece script, Meanings meanings, Positions positions) {
    Plan plan = new Plan();
    if (meanings.isOff() || script.hasUnknown()) {
      return plan;
    }
    Variables variables = new Variables(script);
    plan.new Finder(meanings, variables, new Terms(meanings, variables), positions).visit(script);
    return plan.sites.size() > MAX_SITES ? NONE : plan;
  }

  public List<Site> sites() {
    return sites;
  }

  public @Nullable Wrap around(Object origin) {
    return wraps.get(origin);
  }

  /** What the script's decisions are keyed on, in the order of its text. */
  public List<CacheKey> keys() {
    return keys.stream()
        .sorted(Comparator.comparingInt(CacheKey::line).thenComparingInt(CacheKey::column))
        .limit(MAX_KEYS)
        .toList();
  }

  private final class Finder {
    private final Meanings meanings;
    private final Variables variables;
    private final Terms terms;
    private final Positions positions;

    Finder(Meanings meanings, Variables variables, Terms terms, Positions positions) {
      this.meanings = meanings;
      this.variables = variables;
      this.terms = terms;
      this.positions = positions;
    }

    void visit(Piece piece) {
      if (sites.size() > MAX_SITES || (piece.kind == Piece.Kind.DECLARATION && declare(piece))) {
        return;
      }
      Term term = terms.of(piece);
      if (term != null) {
        use(piece, term);
      } else if (piece.kind == Piece.Kind.TEST && piece.parts.get(0).name.matches("&&|\\|\\|")) {
        piece
            .parts
            .get(0)
            .parts
            .forEach(part -> visit(part.kind == Piece.Kind.TEST ? part : Piece.test(part)));
      } else {
        if (piece.kind == Piece.Kind.OPERATION && meanings.isFleeting(piece)) {
          report(CacheKey.Kind.FLEETING, piece);
        }
        for (int i = 0; i < piece.parts.size(); i++) {
          Piece part = piece.parts.get(i);
          if (i > 0 || !piece.name.equals("&&") || !useIfTrue(part)) {
            visit(part);
          }
        }
      }
    }

    /** The left side of {@code &&} is only a value when it is not true. */
    private boolean useIfTrue(Piece piece) {
      Term term = terms.of(piece);
      if (term != null) {
        use(
            piece,
            Term.of(
                Op.AND,
                term.dialect(),
                List.of(term, Term.leaf(Op.CONSTANT, term.dialect(), true))));
      }
      return term != null;
    }

    private boolean declare(Piece declaration) {
      Piece value = declaration.parts.get(0);
      Term term = variables.isDeclaredOnce(declaration.value) ? terms.of(value) : null;
      if (term == null || term.op() == Op.CONSTANT || isTest(terms.expanded(term))) {
        return false;
      }
      terms.declare(declaration.value, add(value, term, true), term);
      return true;
    }

    /** Whether a term is so narrow that looking through it gains nothing. */
    private static boolean isTest(Term term) {
      return term.op().width() == Op.Width.FEW
          ? term.op() != Op.FIELD && term.op() != Op.CODE
          : term.op().passesOn() && Terms.isNarrow(term);
    }

    private void use(Piece piece, Term term) {
      if (term.op() == Op.CONSTANT) {
        return;
      }
      Term whole = terms.expanded(term);
      boolean partial = Terms.isPartial(whole);
      if (whole.all().anyMatch(part -> part.op().reads())) {
        report(
            partial
                ? CacheKey.Kind.DERIVED
                : whole.all().anyMatch(part -> part.op().isFleeting())
                    ? CacheKey.Kind.FLEETING
                    : CacheKey.Kind.WHOLE,
            piece);
      } else if (whole.op() == Op.ARGUMENTS || whole.op() == Op.ATTACHMENTS) {
        report(CacheKey.Kind.WHOLE, piece);
      }
      if (partial || !numbersOf(term, Op.LOCAL).isEmpty()) {
        add(piece, term, false);
      } else {
        numbersOf(term, Op.HOLE).forEach(hole -> visit(terms.hole(hole)));
      }
    }

    private void report(CacheKey.Kind kind, Piece piece) {
      String text = piece.text();
      keys.add(
          new CacheKey(
              kind,
              text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "..." : text,
              positions.line(piece.offset),
              positions.column(piece.offset)));
    }

    private int add(Piece piece, Term term, boolean declares) {
      int number = sites.size();
      List<Integer> early = numbersOf(term, Op.HOLE).stream().filter(terms::isEarly).toList();
      List<Integer> late =
          numbersOf(term, Op.HOLE).stream().filter(hole -> !terms.isEarly(hole)).toList();
      sites.add(
          new Site(
              term,
              Stream.concat(early.stream(), late.stream()).toList(),
              numbersOf(term, Op.LOCAL),
              aliasesOf(term),
              declares));
      boolean framed =
          !early.isEmpty() || !late.isEmpty() || term.all().anyMatch(part -> part.op().reads());
      wraps.put(
          piece.origin,
          new Wrap(
              (framed ? Kind.OPEN : Kind.NOTE).code(number),
              early.stream().map(hole -> terms.hole(hole).origin).toList(),
              framed ? Kind.CLOSE.code(number) : NO_MARK));
      for (int hole : late) {
        Piece value = terms.hole(hole);
        visit(value);
        Wrap wrap =
            new Wrap(
                value.kind == Piece.Kind.VARIABLE ? NO_MARK : Kind.PAUSE.code(number),
                List.of(),
                Kind.hole(number, early.size() + late.indexOf(hole)));
        // A hole that is a site itself stays that. The site around it then finds its marks out of
        // order.
        wraps.putIfAbsent(value.origin, wrap);
      }
      return number;
    }

    private static List<Integer> numbersOf(Term term, Op leaf) {
      return term.all()
          .filter(part -> part.op() == leaf)
          .map(part -> (Integer) part.constant())
          .distinct()
          .toList();
    }

    private Set<Integer> aliasesOf(Term term) {
      Set<Integer> aliases = new HashSet<>();
      if (term.op() == Op.LOCAL) {
        aliases.add((Integer) term.constant());
        aliases.addAll(sites.get((Integer) term.constant()).aliases());
      } else if (term.op() == Op.INDEX || term.op() == Op.ITEM) {
        // Ruby's texts can be changed inside the list that has them.
        Term list = term.operands().get(0);
        if (term.dialect() == Dialect.RUBY
            && terms.expanded(list).all().anyMatch(part -> part.op() == Op.SPLIT)) {
          aliases.addAll(aliasesOf(list));
        }
      } else if (term.op().passesOn()) {
        // The others give their first operand only when it is null or false.
        boolean first = term.op() != Op.AND && term.op() != Op.IF && term.op() != Op.SAFE;
        term.operands().stream()
            .skip(first ? 0 : 1)
            .forEach(operand -> aliases.addAll(aliasesOf(operand)));
      }
      return aliases;
    }
  }
}
