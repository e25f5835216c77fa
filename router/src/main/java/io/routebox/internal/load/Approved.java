package io.routebox.internal.load;

import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.policy.Approvals;
import io.routebox.rule.Rule;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The approvals as they stood at one moment, without those that had expired. Equal ones let the
 * same rules run.
 */
public record Approved(@Nullable Approvals listed, @Nullable Approvals standing) {
  /** For a policy that wants no approvals. */
  static final Approved ALL = new Approved(null, null);

  static Approved standingNow(Approvals listed) {
    Map<String, String> standing = new HashMap<>(listed.notes());
    standing.keySet().removeIf(hash -> !listed.approves(hash));
    Map<String, Approvals.Terms> services = new HashMap<>();
    listed
        .terms()
        .forEach(
            (hash, terms) ->
                services.put(
                    hash,
                    new Approvals.Terms(terms.services(), null, terms.force(), terms.priority())));
    return new Approved(listed, new Approvals(standing, services));
  }

  /** Whether a rule may run for a service, or for some service if none is named. */
  public boolean allows(Rule rule, String service) {
    return standing == null
        || !rule.isScript()
        || rule.defect().isPresent()
        || rule.skipReason().isPresent()
        || (standing
                .terms()
                .getOrDefault(rule.hash(), Approvals.Terms.NONE)
                .allows(rule.force(), rule.priority())
            && (service.isEmpty()
                ? standing.approves(rule.hash())
                : standing.approves(rule.hash(), service)));
  }

  /** Why a script may not run. */
  RuleError refusal(Rule rule, String file) {
    Approvals.Terms terms = listed == null ? null : listed.terms().get(rule.hash());
    String cause =
        terms == null
            ? "its hash is not in " + file + "; 'routebox approve' adds it"
            : !terms.allows(rule.force(), rule.priority())
                ? file
                    + " approves it only with "
                    + terms.settings()
                    + ", and it has force "
                    + rule.force()
                    + " and priority "
                    + rule.priority()
                : standing != null && standing.approves(rule.hash())
                    ? file
                        + " approves it only for "
                        + Text.shorten(String.join(", ", terms.services()), 200)
                    : "its approval in " + file + " expired at " + terms.expires();
    return new RuleError(RuleError.Kind.DENIED, "the script is not approved: " + cause, 0, 0);
  }
}
