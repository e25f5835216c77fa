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
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Takes rules through the policy's gates to the compilers. */
public final class RuleLoader {
  private final SharedParts shared;
  private final CompiledRules compiledRules;
  private Approvals lastApprovals;
  private String lastComplaint = "";

  public RuleLoader(SharedParts shared, CompiledRules compiledRules) {
    this.shared = shared;
    this.compiledRules = compiledRules;
    this.lastApprovals =
        shared.policy().approvals().map(Approvals::load).orElse(new Approvals(Map.of()));
  }

  /** Reads the approvals again. */
  public synchronized Approved approved() {
    Optional<String> file = shared.policy().approvals();
    if (file.isEmpty()) {
      return Approved.ALL;
    }
    try {
      lastApprovals = Approvals.load(file.get());
      lastComplaint = "";
    } catch (DocumentException e) {
      String complaint = Text.printable(String.valueOf(e.getMessage()));
      if (!complaint.equals(lastComplaint)) {
        LoggerFactory.getLogger(RuleLoader.class)
            .warn("The last good approvals stay in force: {}", complaint);
      }
      lastComplaint = complaint;
    }
    Map<String, String> standing = new HashMap<>(lastApprovals.notes());
    standing.keySet().removeIf(hash -> !lastApprovals.approves(hash));
    Map<String, Approvals.Terms> services = new HashMap<>();
    lastApprovals
        .terms()
        .forEach((hash, terms) -> services.put(hash, new Approvals.Terms(terms.services(), null)));
    return new Approved(lastApprovals, new Approvals(standing, services));
  }

  /** Compiles a rule for a reviewer, who needs to see what an unapproved script does. */
  public LoadedRule load(Rule rule) {
    return load(rule, "", Approved.ALL, Map.of());
  }

  /**
   * Compiles a rule, or says why not. An unapproved script never reaches an engine.
   *
   * @param quarantines those of the rules that the router holds, by hash
   */
  public LoadedRule load(
      Rule rule, String service, Approved approved, Map<String, Quarantine> quarantines) {
    Optional<RuleError> defect = rule.defect();
    if (defect.isPresent()) {
      return LoadedRule.refused(rule, new RuleException(defect.get()));
    }
    if (!approved.allows(rule, service)) {
      return LoadedRule.refused(rule, new RuleException(unapproved(rule, approved)));
    }
    try {
      GuardedRule guarded =
          compiledRules.acquire(rule, service, quarantines.get(RuleSet.quarantineKeyOf(rule)));
      return new LoadedRule(rule, guarded.compiled().analysis(), guarded);
    } catch (RuleException e) {
      return LoadedRule.refused(rule, e);
    }
  }

  public RuleError unapproved(Rule rule, Approved approved) {
    return approved.refusal(rule, shared.policy().approvals().orElse(""));
  }

  public void release(LoadedRule loaded) {
    if (loaded.guarded() != null) {
      compiledRules.release(loaded.rule());
    }
  }
}
