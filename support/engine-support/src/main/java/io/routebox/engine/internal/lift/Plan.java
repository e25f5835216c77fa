package io.routebox.engine.internal.lift;

import io.routebox.engine.CacheKey;
import io.routebox.engine.TableName;
import io.routebox.engine.internal.derived.Site;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How to write a script's <i>lifted form</i>. The technique is partial evaluation, by substitution:
 * code that works on a value of the call is replaced by a request to the router, which does that
 * work in Java and keys the decision on the answer.
 *
 * <pre>
 * function inCanary(id) { return id % 100 &lt; 5 }      the plain form
 * var user = invocation.getArguments()[0]
 * inCanary(user) ? canaries : others
 *
 * function inCanary'(id') { return request(1, id') }  1: LESS(REMAINDER(#0, 100), 5), as a value
 * var user' = request(0, invocation)                  0: ITEM(ARGUMENTS(#0), 0), deferred
 * inCanary'(user') ? canaries : others
 * </pre>
 *
 * <p>The language still does the scoping, calling and branching, so helpers, loops and variables
 * that are assigned in branches need nothing more. A variable that may hold a deferred value is
 * deleted, and one with a new name takes its place. Only the mentions that the analysis has seen
 * get that name. So one that it missed names nothing, and each engine looks for those in the code
 * that will really run. A script with any keeps only its plain form.
 */
public final class Plan {
  /** The plan of the plain form. */
  public static final Plan NONE = new Plan(List.of(), Map.of(), Set.of(), Set.of());

  private static final int MAX_SITES = 1024;
  private static final int MAX_ROUNDS = 16;

  /**
   * What lifting made of a script.
   *
   * @param form the engine's own, or null if only the plain form runs
   */
  public record Lifted<T>(
      @Nullable T form, List<Site> sites, List<CacheKey> keys, List<TableName> tables) {
    public static <T> Lifted<T> none() {
      return new Lifted<>(null, List.of(), List.of(), List.of());
    }

    /** The form, which is there whenever there are sites. */
    public T get() {
      return Objects.requireNonNull(form);
    }
  }

  private final List<Site> sites;
  private final Map<Object, Code> replacements;
  private final Set<Object> renamedNodes;
  private final Set<Object> renamedIdentities;
  private final Set<Object> written = Collections.newSetFromMap(new IdentityHashMap<>());

  private Plan(
      List<Site> sites,
      Map<Object, Code> replacements,
      Set<Object> renamedNodes,
      Set<Object> renamedIdentities) {
    this.sites = sites;
    this.replacements = replacements;
    this.renamedNodes = renamedNodes;
    this.renamedIdentities = renamedIdentities;
  }

  /**
   * Lifts a script that has compiled as it is written. Whatever goes wrong here, even the end of
   * the compile budget, only leaves it without a lifted form.
   *
   * @param script translates the script
   * @param compiler compiles it by a plan, or gives null if it still names what the plan deleted
   */
  public static <T> Lifted<T> lift(
      Supplier<IrNode> script,
      Meanings meanings,
      Positions positions,
      Runnable checkBudget,
      Function<Plan, @Nullable T> compiler) {
    KeyReport report = new KeyReport(positions);
    List<TableName> tables = new ArrayList<>();
    try {
      IrNode whole = script.get();
      findTables(whole, positions, tables);
      Plan plan = of(whole, meanings, report, checkBudget);
      if (plan != null && plan.sites.isEmpty()) {
        return new Lifted<>(null, List.of(), report.keys(), tables);
      }
      T form = plan == null || meanings.isOff() ? null : compiler.apply(plan);
      if (form != null && plan != null && plan.written.size() == plan.replacements.size()) {
        return new Lifted<>(form, List.copyOf(plan.sites), report.keys(), tables);
      }
    } catch (RuntimeException | StackOverflowError | LinkageError e) {
      // The plain form is whole without it, and the report says that it is all there is.
    }
    return new Lifted<>(null, List.of(), report.keysOfPlainForm(meanings.isOff()), tables);
  }

  private static void findTables(IrNode ir, Positions positions, List<TableName> found) {
    if (ir.kind == IrNode.Kind.OPERATION
        && ir.name.equals("routing.lookup")
        && !ir.parts.isEmpty()
        && ir.part(0).kind == IrNode.Kind.LITERAL
        && (ir.part(0).value instanceof Values.Symbol symbol ? symbol.name() : ir.part(0).value)
            instanceof String name) {
      found.add(new TableName(name, positions.line(ir.offset), positions.column(ir.offset)));
    }
    ir.parts.forEach(part -> findTables(part, positions, found));
  }

  private static @Nullable Plan of(
      IrNode script, Meanings meanings, KeyReport report, Runnable checkBudget) {
    BindingTimes times = new BindingTimes(script, meanings);
    for (int round = 0; round < MAX_ROUNDS && times.settle(script); round++) {
      checkBudget.run();
      report.clear();
      Substitution pass = new Substitution(script, times, meanings, report);
      if (!times.pin(pass.toPin())) {
        return pass.sites.size() > MAX_SITES || !pass.toPin().isEmpty()
            ? null
            : new Plan(pass.sites, pass.replacements, pass.renamedNodes, pass.renamedIdentities);
      }
    }
    return null;
  }

  /** What to write in place of a node, if anything. The lifted form must have all of these. */
  public @Nullable Code take(Object node) {
    Code code = replacements.get(node);
    if (code != null) {
      written.add(node);
    }
    return code;
  }

  /** Whether a node is written in another way than in the plain form. */
  public boolean changes(Object node) {
    return replacements.containsKey(node) || renames(node);
  }

  /** Whether a node that names a variable or a function gets the new name. */
  public boolean renames(Object node) {
    return renamedNodes.contains(node);
  }

  /** The identities of the variables and functions that no longer exist. */
  public Set<Object> deleted() {
    return renamedIdentities;
  }

  /** Whether a function may give a deferred value, and so loses its declared type. */
  public boolean defersResultOf(Object function) {
    return renamedIdentities.contains(new IrNode.Result(function));
  }
}
