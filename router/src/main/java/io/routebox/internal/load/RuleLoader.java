package io.routebox.internal.load;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.Quarantine;
import io.routebox.policy.Approvals;
import io.routebox.rule.Rule;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.LoggerFactory;

/** Takes rules through the policy's gates to the compilers. */
public final class RuleLoader {
  private final SharedParts shared;
  private final CompiledRules compiledRules;
  private volatile Approvals lastApprovals;

  public RuleLoader(SharedParts shared, CompiledRules compiledRules) {
    this.shared = shared;
    this.compiledRules = compiledRules;
    this.lastApprovals =
        shared.policy().approvals().map(Approvals::load).orElse(new Approvals(Map.of()));
  }

  /** Reads the approvals again, and returns the test for rules that may run. */
  public Predicate<Rule> approved() {
    Optional<String> file = shared.policy().approvals();
    if (file.isEmpty()) {
      return rule -> true;
    }
    try {
      lastApprovals = Approvals.load(file.get());
    } catch (DocumentException e) {
      LoggerFactory.getLogger(RuleLoader.class)
          .warn(
              "The last good approvals stay in force: {}",
              Text.printable(String.valueOf(e.getMessage())));
    }
    Approvals approvals = lastApprovals;
    return rule ->
        !rule.isScript()
            || rule.defect().isPresent()
            || rule.skipReason().isPresent()
            || approvals.approves(rule.hash());
  }

  /**
   * Compiles a rule, or says why not. An unapproved script never reaches an engine.
   *
   * @param quarantines those of the rules that the router holds, by hash
   */
  public LoadedRule load(
      Rule rule, String service, Predicate<Rule> approved, Map<String, Quarantine> quarantines) {
    Optional<RuleError> defect = rule.defect();
    if (defect.isPresent()) {
      return LoadedRule.refused(rule, new RuleException(defect.get()));
    }
    if (!approved.test(rule)) {
      return LoadedRule.refused(rule, new RuleException(unapproved()));
    }
    try {
      GuardedRule guarded = compiledRules.acquire(rule, service, quarantines.get(rule.hash()));
      return new LoadedRule(rule, guarded.compiled().analysis(), guarded);
    } catch (RuleException e) {
      return LoadedRule.refused(rule, e);
    }
  }

  public RuleError unapproved() {
    return new RuleError(
        RuleError.Kind.DENIED,
        "the script is not approved: its hash is not in "
            + shared.policy().approvals().orElse("")
            + "; 'routebox approve' adds it",
        0,
        0);
  }

  public void release(LoadedRule loaded) {
    if (loaded.guarded() != null) {
      compiledRules.release(loaded.rule());
    }
  }
}
