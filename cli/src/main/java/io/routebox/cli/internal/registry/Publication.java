package io.routebox.cli.internal.registry;

import java.util.List;

/**
 * Some rules that are published, beside those that they find.
 *
 * @param before all the rules in the registry
 */
public record Publication(List<StoredRule> rules, List<StoredRule> before) {
  public List<StoredRule> replaced() {
    return before.stream()
        .filter(old -> rules.stream().anyMatch(one -> one.supersedes(old)))
        .toList();
  }

  /**
   * Nothing ties a rule URL without a name to its earlier version, so this names the rules that may
   * be one.
   */
  public List<String> warnings() {
    List<StoredRule> fresh =
        rules.stream()
            .filter(one -> one.key() == null && before.stream().noneMatch(one::replaces))
            .toList();
    return before.stream()
        .filter(
            old ->
                old.key() == null
                    && old.rule().key().isEmpty()
                    && old.rule().skipReason().isEmpty())
        .filter(old -> rules.stream().noneMatch(one -> one.replaces(old)))
        .filter(
            old ->
                fresh.stream()
                    .anyMatch(
                        one ->
                            one.rule().scope().equals(old.rule().scope())
                                && one.rule().shadow() == old.rule().shadow()))
        .map(
            old ->
                "warning: "
                    + old.summary()
                    + " has no name, and stays in force beside the new rule. If it is an earlier version, run 'routebox rules remove "
                    + old.rule().hash().substring(7, 19)
                    + "'; with --name, or in a bundle, a new version replaces the old")
        .toList();
  }
}
