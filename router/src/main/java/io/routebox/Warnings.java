package io.routebox;

import io.routebox.condition.ConditionKind;
import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import io.routebox.engine.RuleError;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The warnings that come from a rule's settings and its neighbours, added to those of its text. */
final class Warnings {
  static final String NEEDS_RUNTIME =
      "runtime is false, but the rule reads more of the call than its method, so it is decided for each call; set runtime=true";
  static final String OVERLAP =
      "the service has another allowlist rule, and only consumers that are on both lists get through; merge them into one";
  static final String NO_FORCE =
      "the rule can yield an empty result, but without force=true that voids the rule and blocks nothing";

  private final List<Rule> allowlists;

  Warnings(Collection<Loaded> rules) {
    allowlists = rules.stream().filter(Warnings::isAllowlist).map(Loaded::rule).toList();
  }

  private static boolean isAllowlist(Loaded loaded) {
    Program program = loaded.program();
    return program != null
        && loaded.rule().enabled()
        && ConditionKind.isAllowlist(program.compiled());
  }

  List<String> of(Loaded loaded) {
    Rule rule = loaded.rule();
    List<String> warnings = new ArrayList<>(rule.warnings());
    warnings.addAll(loaded.analysis().warnings());
    if (!rule.runtime()
        && loaded.analysis().callData().stream().anyMatch(data -> data != CallData.METHOD)) {
      warnings.add(NEEDS_RUNTIME);
    }
    if (isAllowlist(loaded)
        && allowlists.stream()
            .anyMatch(
                other -> !other.hash().equals(rule.hash()) && meet(rule.scope(), other.scope()))) {
      warnings.add(OVERLAP);
    }
    return List.copyOf(warnings);
  }

  /** Whether some consumer can be in both scopes. */
  private static boolean meet(Scope one, Scope other) {
    if (one instanceof Scope.Service a && other instanceof Scope.Service b) {
      boolean hostsMeet =
          a.host().equals(b.host())
              || a.host().equals(Scope.Service.ANY_HOST)
              || b.host().equals(Scope.Service.ANY_HOST);
      return hostsMeet
          && a.name().equals(b.name())
          && a.group().equals(b.group())
          && a.version().equals(b.version());
    }
    return one.getClass() != other.getClass() || one.equals(other);
  }

  Review review(Loaded loaded, boolean approved) {
    return review(loaded, of(loaded), loaded.analysis().violations(), approved);
  }

  static Review review(
      Loaded loaded, List<String> warnings, List<RuleError> violations, boolean approved) {
    Analysis found = loaded.analysis();
    return new Review(
        loaded.rule(),
        new Analysis(
            found.members(),
            found.callData(),
            found.maySelectNobody(),
            found.unknowns(),
            warnings,
            violations),
        approved);
  }
}
