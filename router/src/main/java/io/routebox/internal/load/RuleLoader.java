package io.routebox.internal.load;

import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.TableName;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.internal.guard.Quarantine;
import io.routebox.rule.Rule;
import java.util.Map;
import java.util.Optional;

/** Takes rules through the policy's gates to the compilers. */
public final class RuleLoader {
  private final ApprovalsFile approvals;
  private final CompiledRules compiledRules;

  public RuleLoader(ApprovalsFile approvals, CompiledRules compiledRules) {
    this.approvals = approvals;
    this.compiledRules = compiledRules;
  }

  public ApprovalsFile approvals() {
    return approvals;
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
      return LoadedRule.refused(rule, new RuleException(approvals.refusal(rule, approved)));
    }
    try {
      GuardedRule guarded =
          compiledRules.acquire(rule, service, quarantines.get(RuleSet.quarantineKeyOf(rule)));
      Optional<TableName> missing =
          guarded.compiled().tables().stream()
              .filter(table -> !rule.tables().containsKey(table.name()))
              .findFirst();
      if (missing.isPresent()) {
        compiledRules.release(rule);
        throw noSuchTable(rule, missing.get());
      }
      return new LoadedRule(rule, guarded.compiled().analysis(), guarded, false);
    } catch (RuleException e) {
      return LoadedRule.refused(rule, e);
    }
  }

  private static RuleException noSuchTable(Rule rule, TableName table) {
    return new RuleException(
            RuleError.Kind.DENIED,
            "the rule has no table '"
                + Text.shorten(table.name(), 60)
                + "'"
                + (rule.bundle().isEmpty()
                    ? "; tables come with a bundle, so give its folder"
                    : Text.didYouMean(table.name(), rule.tables().keySet())))
        .at(table.line(), table.column());
  }

  void warmUp(String language) {
    compiledRules.compilers().warmUp(language);
  }

  public void release(LoadedRule loaded) {
    if (loaded.guarded() != null) {
      compiledRules.release(loaded.rule());
    }
  }
}
