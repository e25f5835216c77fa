package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.derived.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A node of the tree of all questions and their answers. It ends in an outcome, asks a question, or
 * was not explored.
 */
final class Fork {
  /**
   * A question with one of its answers.
   *
   * @param required the operations that the script does on its way there, none of which may decline
   */
  record Fact(Expr question, List<Expr> required, Object answer) {
    boolean holds(Valuation values) {
      return answerTo(question, required, values).equals(answer);
    }
  }

  /** How the answers to a question were found. */
  enum Answers {
    /** They are all that it can have. */
    ALL,
    /** They are some of too many. */
    SAMPLED,
    /** There is one, which follows from a sampled answer above. */
    IMPLIED
  }

  final @Nullable Fork parent;

  /** The facts that lead here. */
  final List<Fact> path;

  final Map<Object, Fork> children = new LinkedHashMap<>();

  @Nullable Expr question;
  List<Expr> required = List.of();
  Answers answers = Answers.ALL;

  /** A call that comes this far, if one is known. */
  @Nullable Sample witness;

  /** What each chain does, at a leaf. */
  List<Ending> endings = List.of();

  Fork(@Nullable Fork parent, List<Fact> path) {
    this.parent = parent;
    this.path = path;
  }

  static Object answerTo(Expr question, List<Expr> required, Valuation values) {
    for (Expr step : required) {
      if (values.of(step) == DECLINED) {
        return DECLINED;
      }
    }
    Object answer = values.of(question);
    return question.detail instanceof Expr.Whole || Values.isScalar(answer) ? answer : DECLINED;
  }

  Fork add(Object answer) {
    List<Fact> longer = new ArrayList<>(path);
    longer.add(new Fact(requireNonNull(question), required, answer));
    return children.computeIfAbsent(answer, unused -> new Fork(this, longer));
  }

  /**
   * The last fork that a call reaches from here. It is a leaf, unless the call's answer to its
   * question is none of those that were tried.
   */
  Fork follow(Valuation values) {
    Fork next = question == null ? null : children.get(answerTo(question, required, values));
    return next == null ? this : next.follow(values);
  }

  /** The nearest call that is known to come part of the way here. */
  Sample nearestWitness() {
    return witness != null ? witness : requireNonNull(parent).nearestWitness();
  }

  boolean isSampled() {
    return parent != null && (parent.answers == Answers.SAMPLED || parent.isSampled());
  }
}
