package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.Candidates;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.internal.derived.DerivedRead;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.internal.decide.ChainProbe;
import io.routebox.internal.decide.RuleEffect;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Builds the tree of all that some chains can do. The technique is symbolic execution by replay:
 * the rules run in their lifted forms, and the answers to their questions are chosen, not worked
 * out from a call. Each run follows known answers to a fork that has not been explored, and takes
 * the first possible answer at each new one.
 *
 * <pre>
 * id % 100 &lt; 5 ? canaries : others     run 1 is told true, and run 2 false
 * </pre>
 *
 * <p>A question with too many answers gets a sample of them, which makes the table open.
 */
final class Explorer {
  private static final int MAX_SAMPLED_RUNS = 300;

  /** Long paths count as several. */
  private static final int QUESTIONS_A_PATH = 10;

  private static final int MAX_BREACHES = 3;

  /**
   * A declined operation may throw, and a script that catches that goes where no chosen answer
   * leads.
   */
  private static final Pattern CATCHES = Pattern.compile("\\b(catch|rescue|finally|ensure)\\b");

  final Fork root = new Fork(null, List.of());
  final Set<String> open = new LinkedHashSet<>();

  /** The addresses of the providers whose availability some rule asks for. */
  final Set<String> asked = new LinkedHashSet<>();

  private final Scene scene;
  private final Reasoner reasoner;
  private final Search search;
  private final Set<String> assumptions;
  private final Expr.Factory exprs;
  private final Deque<Fork> unexplored = new ArrayDeque<>(List.of(root));

  /**
   * Whether a lifted form's failure at a fork is the script's own. Kept, so that a replay goes the
   * same way.
   */
  private final Map<List<Object>, Optional<RuleError>> failures = new HashMap<>();

  private int breaches;
  private int questions;

  Explorer(Scene scene, Reasoner reasoner, Search search, Set<String> assumptions) {
    this.scene = scene;
    this.reasoner = reasoner;
    this.search = search;
    this.assumptions = assumptions;
    exprs = new Expr.Factory(scene::nameOf);
    root.witness = scene.start();
  }

  void explore(int maxRuns) {
    int runs = 0;
    int sampledRuns = 0;
    while (!unexplored.isEmpty()
        && runs < maxRuns
        && questions < QUESTIONS_A_PATH * (long) maxRuns
        && breaches < MAX_BREACHES) {
      Fork next = unexplored.remove();
      if (!next.isSampled() || sampledRuns++ < MAX_SAMPLED_RUNS) {
        runs++;
        new Walk(next).run();
      }
    }
    if (!unexplored.isEmpty()) {
      open.add(
          breaches < MAX_BREACHES
              ? "the rules have too many paths, so some were not followed; raise --max-paths, or explain fewer rules"
              : "runs pass the policy's limits, so some paths were not followed");
    }
  }

  /** One run of all chains, from the root through a fork to a leaf. */
  private final class Walk implements Requests.Chooser {
    private final Deque<Fork> route = new ArrayDeque<>();
    private final List<Expr> registers = new ArrayList<>();
    private Fork at = root;
    private ChainProbe.@Nullable Step step;

    /** Whether a question had no answer to go on with. */
    private boolean lost;

    Walk(Fork target) {
      for (Fork fork = target; fork.parent != null; fork = fork.parent) {
        route.push(fork);
      }
    }

    void run() {
      List<Ending> endings =
          scene.chains().stream()
              .map(
                  chain ->
                      scene.endingOf(
                          chain,
                          end -> ask(exprs.isBefore(end), List.of()).equals(false),
                          this::effectOf))
              .toList();
      if (!lost) {
        at.endings = endings;
      }
    }

    private String rule() {
      return step == null ? "a rule" : Wording.nameOf(step.chained().rule());
    }

    private RuleEffect effectOf(ChainProbe.Step next, Candidates candidates) {
      step = next;
      registers.clear();
      Requests lifted = new Requests(this, true);
      try {
        return scene
            .probe()
            .run(next, candidates, lifted, test -> ask(exprs.test(test), List.of()).equals(true));
      } catch (RuleException e) {
        Optional<RuleError> own =
            lost || !lifted.wasLifted()
                ? Optional.of(e.error())
                : failures.computeIfAbsent(
                    List.of(at, next), unused -> confirm(next, candidates, e.error()));
        if (own.isPresent()) {
          return failed(own.get());
        }
      }
      open.add(rule() + " runs as it is written for some calls, and takes their values whole");

      try {
        return scene.probe().run(next, candidates, this, null);
      } catch (RuleException e) {
        return failed(e.error());
      }
    }

    private RuleEffect failed(RuleError error) {
      if (error.kind() == RuleError.Kind.LIMIT) {
        breaches++;
        open.add(rule() + " passes a limit for some calls, and which is not known exactly");
      }
      return scene.probe().failed(error);
    }

    /**
     * The plain form's error for a call that comes here, if it is the one that the lifted form
     * ended in.
     */
    private Optional<RuleError> confirm(
        ChainProbe.Step next, Candidates candidates, RuleError error) {
      return search
          .reach(at, Search.THOROUGH)
          .map(sample -> scene.plainEffect(next, candidates, sample).error())
          .filter(plain -> plain.message().equals(error.message()));
    }

    @Override
    public Object choose(DerivedRead derived) {
      ChainProbe.Step own = requireNonNull(step);
      for (DerivedRead.Step one : derived.steps()) {
        registers.add(
            exprs.of(
                one.op(),
                derived.dialect(),
                one.operands().stream().map(this::exprOf).toList(),
                own));
      }
      if (CATCHES.matcher(own.chained().rule().text()).find()) {
        open.add(rule() + " catches errors, and what it does after one is not followed");
      }
      return ask(exprOf(derived.result()), derived.required().stream().map(this::exprOf).toList());
    }

    private Expr exprOf(Object operand) {
      return operand instanceof DerivedRead.Register register
          ? registers.get(register.number())
          : exprs.constant(operand);
    }

    @Override
    public Object answer(Read read) {
      ChainProbe.Step own = requireNonNull(step);
      if (read.isRow()) {
        return Valuation.rowOf(own.chained().rule().tables(), read);
      }
      List<Object> place = scene.placeOf(read);
      if (read.kind() == Read.Kind.AVAILABLE) {
        asked.add(place.get(1).toString());
      }
      Expr whole = exprs.whole(read, place, own.salt());
      Object answer =
          scene.isFixed(read) ? search.valuesOf(scene.start()).of(whole) : ask(whole, List.of());
      if (answer == DECLINED) {
        throw RuleException.passing(RuleError.Kind.FAILED, "the read has no answer");
      }
      return answer;
    }

    private Object ask(Expr question, List<Expr> required) {
      questions++;
      if (!lost && at.question == null) {
        at.question = question;
        at.required = required;
        expand(question);
        at.children.values().stream().skip(1).forEach(unexplored::add);
      }
      if (!lost && (at.children.isEmpty() || !question.equals(at.question))) {
        lost = true;
        open.add(
            "no call was found for which " + rule() + " can go on from " + Wording.of(question));
      }
      if (lost) {
        return DECLINED;
      }
      at = route.isEmpty() ? at.children.values().iterator().next() : route.pop();
      return at.path.get(at.path.size() - 1).answer();
    }

    private void expand(Expr question) {
      Sample witness =
          at.parent != null && at.parent.witness == null
              ? null
              : search.reach(at, Search.QUICK).orElse(null);
      if (witness != null && isImplied(question)) {
        at.answers = Fork.Answers.IMPLIED;
        at.add(Fork.answerTo(question, at.required, search.valuesOf(witness))).witness = witness;
        return;
      }
      Sample answering = witness == null ? null : search.answer(at, witness).orElse(null);
      // Calls come here, and the question declines for all that were tried.
      if (witness != null && answering == null && !(question.detail instanceof Expr.Whole)) {
        at.add(DECLINED).witness = witness;
        return;
      }
      List<Object> answers =
          question.isConstant() ? List.of(question.detail) : reasoner.answersTo(question, at.path);
      if (answers.isEmpty()
          && question.places.contains(Sample.METHOD)
          && (question.op == Op.METHOD || question.detail instanceof Expr.Whole)
          && !scene.methods().isEmpty()) {
        assumptions.add("the method is one of " + Wording.list(scene.methods()));
        answers = List.copyOf(scene.methods());
      }
      answers.forEach(at::add);
      if (answers.isEmpty()) {
        at.answers = Fork.Answers.SAMPLED;
        open.add(
            rule()
                + " takes "
                + Wording.of(question)
                + " as it is, so only some of its values were tried");
        Optional.ofNullable(answering)
            .or(() -> search.reach(at, Search.THOROUGH))
            .map(from -> search.sample(at, from))
            .ifPresent(found -> found.forEach((answer, sample) -> at.add(answer).witness = sample));
      } else if (answering != null) {
        Object real = Fork.answerTo(question, at.required, search.valuesOf(answering));
        if (!at.children.containsKey(real)) {
          open.add(
              Wording.of(question)
                  + " can be "
                  + Wording.ofValue(real)
                  + ", and maybe more that was not foreseen");
        }
        at.add(real).witness = answering;
      }
    }

    /** Whether all that a question depends on has been sampled on this path. */
    private boolean isImplied(Expr question) {
      Set<List<Object>> taken = new HashSet<>();
      for (Fork fork = at; fork.parent != null; fork = fork.parent) {
        Fork.Fact fact = fork.path.get(fork.path.size() - 1);
        if (fork.parent.answers == Fork.Answers.SAMPLED) {
          taken.addAll(fact.question().sources);
        }
      }
      return !question.sources.isEmpty() && taken.containsAll(question.sources);
    }
  }
}
