package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;

import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.internal.derived.DerivedRead.Register;
import io.routebox.engine.internal.derived.Site.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Serves one run whose result is to be stored, and collects its key.
 *
 * <p><b>A script never holds a value of the call that is not in its key.</b> There are two ways to
 * such a value, and both pass through here. A read is a key as it is. The lifted form of a script
 * also makes requests, and a request is answered by {@code ask} alone, which makes a key of the
 * {@link DerivedRead}. All else that a request returns is a constant, the script's own operand, or
 * a {@link Deferred}.
 *
 * <p>Whatever a request cannot do ends the run, in a way that the script cannot catch. The router
 * then runs the plain form. For one thread only.
 */
public final class Requests implements Read.Source {
  private static final int MAX_QUESTIONS = 160;
  private static final int MAX_ITEMS_COPIED = 50_000;
  private static final int MAX_ITEMS_WALKED = 64;

  /**
   * After one site has compared a value with this many others, it is cheaper to key on the value
   * itself.
   */
  private static final int MAX_COMPARISONS = 32;

  /** {@link Run#random} reads the seed for each of this many draws, and once for all the rest. */
  private static final int OWN_DRAWS = 8;

  /** The reply that is one of the request's own operands, as the script gave it. */
  public record Same(int index) {}

  /**
   * A source that has no call behind it, and chooses the answers to derived reads too. Decision
   * tables try each answer so.
   */
  public interface Chooser extends Read.Source {
    /** A scalar, or {@link Values.Special#DECLINED}. */
    Object choose(DerivedRead derived);
  }

  private final Read.Source source;
  private final boolean mayLift;
  private final Set<Object> keys = new LinkedHashSet<>();
  private boolean lifted;
  private boolean drawing;
  private int draws;

  /** {@code mayLift} is whether the engine may run a script's lifted form. */
  public Requests(Read.Source source, boolean mayLift) {
    this.source = source;
    this.mayLift = mayLift;
  }

  /** The collector of a run's key, or null if the result is not going to be cached. */
  public static @Nullable Requests of(Run run) {
    return run.source() instanceof Requests requests ? requests : null;
  }

  public static boolean mayLift(Run run) {
    return run.source() instanceof Requests requests && requests.mayLift;
  }

  @Override
  public Object answer(Read read) {
    Object answer = drawing && source instanceof Chooser ? (Object) 0L : source.answer(read);
    draws += read.kind() == Read.Kind.RANDOM ? 1 : 0;
    // Like its providers, a rule's tables are the same for as long as its decisions are stored.
    if (!drawing && !read.isRow()) {
      keys.add(read);
    }
    return answer;
  }

  /** Whether it was the lifted form that ran. */
  public boolean wasLifted() {
    return lifted;
  }

  /** The reads and derived reads whose answers decide the run, in order. */
  public List<Object> keys() {
    return List.copyOf(keys);
  }

  /** Takes what another process has collected for this run. */
  public void adopt(boolean wasLifted, List<Object> others) {
    lifted = wasLifted && mayLift;
    keys.clear();
    keys.addAll(others);
  }

  /**
   * Says that a lifted form is about to run. Returns null if it is the plain form that must run.
   */
  public static @Nullable Session begin(Run run, Dialect dialect, List<Site> sites) {
    Requests requests = of(run);
    if (requests == null || !requests.mayLift || sites.isEmpty()) {
      return null;
    }
    requests.lifted = true;
    requests.keys.clear();
    return requests.new Session(run, dialect, sites);
  }

  /** Runs either form of a script, under the run's budget. */
  public static <T> T serve(@Nullable Session session, Supplier<T> script) {
    if (session == null) {
      return script.get();
    }
    // The lifted form gets half of the steps, so a script that is near the limit is judged by its
    // plain form.
    session.run.budget().charge(session.run.sandbox().limit(Limit.STEPS) / 2);
    T result = script.get();
    // A step whose value the script never used could still have failed, so that goes into the key
    // too.
    if (session.tape.owesChecks()) {
      session.answerTo(true);
    }
    return result;
  }

  /** The requests of one run of a lifted form. */
  public final class Session {
    private final Run run;
    private final List<Site> sites;
    private final Tape tape;
    private final Registers registers = new Registers(source);
    private final Map<Object, Object> answers = new HashMap<>();
    private final int[] comparisons;
    private int itemsCopied;

    private Session(Run run, Dialect dialect, List<Site> sites) {
      this.run = run;
      this.sites = sites;
      this.tape = new Tape(dialect);
      this.comparisons = new int[sites.size()];
    }

    /** Ends the run, so that the plain form runs. Returns the error to throw. */
    public RuleException abandon() {
      return run.budget()
          .abort(RuleException.passing(RuleError.Kind.FAILED, "the lifted form gave up"));
    }

    /**
     * Answers a request.
     *
     * @param given the operands: each a {@link Deferred}, or a value of the script's
     * @param copy makes an immutable copy of a script's value, without running any of its code
     * @return a {@linkplain Values#isScalar scalar}, a {@link Deferred}, a list of those, or {@link
     *     Same}
     */
    public Object request(int number, List<Object> given, UnaryOperator<Object> copy) {
      Site site = sites.get(number);
      run.budget().charge(1 + given.size());
      if (site.term().op() == Op.PLACEHOLDER && !(given.get(0) instanceof Deferred)) {
        return new Same(0);
      }
      List<Object> operands = new ArrayList<>(given.size());
      for (Object value : given) {
        Object operand = value instanceof Deferred deferred ? deferred.operand : copy.apply(value);
        itemsCopied += operand instanceof ConstantSet members ? members.items().size() : 0;
        operands.add(operand);
      }
      try {
        Object result =
            site.reply() == Reply.ITEMS
                ? itemsOf(operands.get(0), site.term())
                : write(number, site.term(), operands);
        if (tape.hasDeclined() || itemsCopied > MAX_ITEMS_COPIED) {
          throw abandon();
        }
        return site.reply() == Reply.ITEMS
            ? result
            : changesDigest(site.term(), given, result)
                ? Values.Special.NULL
                : reply(site.reply(), result, operands);
      } catch (Tape.Refused e) {
        throw abandon();
      }
    }

    private Object write(int number, Term term, List<Object> placeholders) {

      if (comparisons[number] > MAX_COMPARISONS) {
        term.operands().forEach(operand -> ask(tape.write(operand, placeholders, this::draw)));
      }
      Object result = tape.write(term, placeholders, this::draw);
      if (result instanceof Register
          && !answers.containsKey(result)
          && term.constant() instanceof Term meaning
          && meaning.uses(Op::compares)) {
        comparisons[number]++;
      }
      return result;
    }

    /** Takes the run's next random number, as the script's own code would, but not as a key. */
    private int draw() {
      if (draws >= OWN_DRAWS) {
        throw abandon();
      }
      drawing = true;
      try {
        run.random();
      } finally {
        drawing = false;
      }
      return draws - 1;
    }

    /**
     * Applies a request that updates a digest, which is the only mutable value. Returns whether the
     * request does nothing else.
     */
    private boolean changesDigest(Term term, List<Object> given, Object result) {
      Op op = term.constant() instanceof Term meaning ? meaning.op() : Op.PLACEHOLDER;
      if (!op.changesDigest()) {
        return false;
      }
      if (given.isEmpty() || !(given.get(0) instanceof Deferred digest)) {
        throw abandon();
      }
      digest.operand = op == Op.DIGEST ? tape.add(Op.RESET, List.of(digest.operand)) : result;
      return op != Op.DIGEST;
    }

    @SuppressWarnings("ReferenceEquality") // Only the very operand may be handed back.
    private Object reply(Reply reply, Object result, List<Object> operands) {
      if (reply == Reply.VALUE || reply == Reply.TRUTH) {
        return ask(reply == Reply.VALUE ? result : tape.add(Op.TRUTH, List.of(result)));
      }

      if (reply == Reply.DEFERRED_IF_TRUE
          && ask(tape.add(Op.TRUTH, List.of(result))).equals(false)) {
        return ask(result);
      }
      for (int i = 0; i < operands.size(); i++) {
        if (operands.get(i) == result) {
          return new Same(i);
        }
      }
      return defer(result);
    }

    private Object defer(Object operand) {
      if (operand instanceof ConstantSet || operand instanceof Values.Moment) {
        // It is a copy of a collection that the script can still change.
        throw abandon();
      }
      return Values.isScalar(operand) ? operand : new Deferred(operand);
    }

    private List<Object> itemsOf(Object list, Term cast) {
      Object items = tape.add(Op.ITEMS, List.of(list));
      long count = Numbers.whole(ask(tape.add(Op.COUNT, List.of(items))));
      if (count > MAX_ITEMS_WALKED) {
        throw abandon();
      }
      List<Object> all = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        all.add(
            defer(
                tape.write(
                    cast, List.of(tape.require(tape.add(Op.NTH, List.of(items, i)))), this::draw)));
      }
      return all;
    }

    /** The value of an operand, which is part of the key from now on. */
    private Object ask(Object operand) {
      Object value = operand instanceof Register ? answers.get(operand) : operand;
      if (value == null) {
        value = answerTo(operand);
        answers.put(operand, value);
        tape.learn(operand, value);
      }
      if (!Values.isScalar(value)) {
        throw abandon();
      }
      return value;
    }

    private Object answerTo(Object operand) {
      if (answers.size() >= MAX_QUESTIONS) {
        throw abandon();
      }
      DerivedRead derived = tape.ask(operand);
      keys.add(derived);
      Object value =
          source instanceof Chooser chooser ? chooser.choose(derived) : registers.answer(derived);
      if (value == DECLINED) {
        throw abandon();
      }
      return value;
    }
  }
}
