package io.routebox.engine;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a rule's text shows without a run. Scripts are dynamically typed, so members are found by
 * name: the rule may use each of them, and need not.
 *
 * @param members allowlist entries, sorted; {@code *.name} where several types have the name
 * @param callData what the rule may read of a call
 * @param maySelectNobody whether the text spells out an empty result, which needs {@code force}
 * @param unknowns what only a run can tell
 * @param warnings what the rule's author should know, although the rule runs
 * @param violations all that was found against the rule, in the order of its text
 */
public record Analysis(
    List<String> members,
    Set<CallData> callData,
    boolean maySelectNobody,
    List<String> unknowns,
    List<String> warnings,
    List<RuleError> violations) {
  /** The analysis of a rule that says nothing about itself. */
  public static final Analysis UNKNOWN =
      new Analysis(
          List.of(), Set.of(), false, List.of("what the rule reads"), List.of(), List.of());

  /** Copies the parts. */
  public Analysis {
    members = List.copyOf(members);
    callData = Collections.unmodifiableSet(new TreeSet<>(callData));
    unknowns = List.copyOf(unknowns);
    warnings = List.copyOf(warnings);
    violations = List.copyOf(violations);
  }
}
