package io.routebox;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.policy.Approvals;
import io.routebox.rule.Rule;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.LoggerFactory;

/** Takes rules through the policy's gates to the compilers. */
final class Loader {
  private final Services services;
  private final Programs programs;
  private volatile Approvals lastApprovals;

  Loader(Services services, Programs programs) {
    this.services = services;
    this.programs = programs;
    this.lastApprovals =
        services.policy().approvals().map(Approvals::load).orElse(new Approvals(Map.of()));
  }

  /** Reads the approvals again, and returns the test for rules that may run. */
  Predicate<Rule> approved() {
    Optional<String> file = services.policy().approvals();
    if (file.isEmpty()) {
      return rule -> true;
    }
    try {
      lastApprovals = Approvals.load(file.get());
    } catch (DocumentException e) {
      LoggerFactory.getLogger(Loader.class)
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
  Loaded load(Rule rule, Predicate<Rule> approved, Map<String, Quarantine> quarantines) {
    Optional<RuleError> defect = rule.defect();
    if (defect.isPresent()) {
      return Loaded.refused(rule, new RuleException(defect.get()));
    }
    if (!approved.test(rule)) {
      return Loaded.refused(rule, new RuleException(unapproved()));
    }
    try {
      Program program = programs.acquire(rule, quarantines.get(rule.hash()));
      return new Loaded(rule, program.compiled().analysis(), program);
    } catch (RuleException e) {
      return Loaded.refused(rule, e);
    }
  }

  RuleError unapproved() {
    return new RuleError(
        RuleError.Kind.DENIED,
        "the script is not approved: its hash is not in "
            + services.policy().approvals().orElse("")
            + "; 'routebox approve' adds it",
        0,
        0);
  }

  void release(Loaded loaded) {
    if (loaded.program() != null) {
      programs.release(loaded.rule());
    }
  }
}
