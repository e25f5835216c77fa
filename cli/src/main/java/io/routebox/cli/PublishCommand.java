package io.routebox.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.cli.internal.input.Inputs;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.registry.StoredRule;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import io.routebox.rule.Scope;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description =
        "Checks rules and, if all of them pass, publishes them. A rule replaces the one with its name, text or application.")
final class PublishCommand extends RegistryChange {
  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Rule files, or folders of them.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--shadow",
      description =
          "Has consumers compare the rules with the live ones, without effect, until 'rules promote'.")
  private boolean shadow;

  @Option(names = "--force", description = "Sets force=true.")
  private boolean force;

  @Option(names = "--runtime", description = "Sets runtime=true.")
  private boolean runtime;

  @Option(names = "--priority", paramLabel = "N", description = "Sets the priority.")
  private @Nullable Integer priority;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Names one rule URL, so that a later version replaces it.")
  private @Nullable String name;

  @Override
  public Integer call() {
    List<Rule> rules = Inputs.rules(files, this::note).stream().map(this::withFlags).toList();
    if (rules.isEmpty() || (name != null && (rules.size() > 1 || !name.matches("[\\w.-]+")))) {
      throw new DocumentException(
          "rules publish",
          rules.isEmpty()
              ? "the files hold no rule"
              : "--name takes one rule, and letters, digits, dots and dashes");
    }
    if (!accepts(rules)) {
      return Main.FAILED;
    }
    List<StoredRule> published = rules.stream().map(this::stored).distinct().toList();
    for (StoredRule one : published) {
      if (published.stream().filter(one::replaces).count() > 1) {
        throw new DocumentException(
            placeOf(one.rule()), "another of the rules would replace " + one.summary());
      }
    }
    List<StoredRule> replaced = new ArrayList<>();
    Map<StoredRule, String> places = new HashMap<>();
    if (!dryRun || RuleRegistry.isAddress(target.registry)) {
      try (RuleRegistry registry = RuleRegistry.open(target.registry)) {
        published.forEach(one -> places.put(one, registry.placeOf(one)));
        if (!dryRun) {
          List<StoredRule> before = registry.list();
          before.stream()
              .filter(old -> published.stream().anyMatch(one -> one.supersedes(old)))
              .forEach(replaced::add);
          registry.change("publish", null, published, replaced, this::note);
          if (target.format == Format.TEXT) {
            published.forEach(one -> report(one, requireNonNull(places.get(one)), before));
          }
        }
      }
    }
    if (published.stream().anyMatch(one -> one.key() != null)) {
      RuleRegistry.caveatFor(target.registry).ifPresent(this::note);
    }
    if (target.format == Format.JSON) {
      printJson(
          Json.object(
              "dryRun",
              dryRun,
              "published",
              published.stream().map(one -> json(one, places.get(one))).toList(),
              "replaced",
              replaced.stream().map(StoredRule::json).toList()));
    } else if (dryRun) {
      for (StoredRule one : published) {
        print("would publish " + one.summary());
        Optional.ofNullable(places.get(one)).ifPresent(place -> print("  at " + place));
        one.content().lines().forEach(line -> print("  " + line));
      }
    }
    return Main.OK;
  }

  private static Object json(StoredRule rule, @Nullable String place) {
    Map<String, @Nullable Object> object = rule.json();
    object.put("location", place);
    return object;
  }

  private void report(StoredRule rule, String place, List<StoredRule> before) {
    print("published " + rule.summary());
    print("  at " + place);
    before.stream()
        .filter(rule::supersedes)
        .forEach(old -> print("  in place of " + old.rule().hash()));
    if (rule.rule().shadow()) {
      List<String> shadowed =
          before.stream().filter(rule.promoted()::replaces).map(old -> old.rule().hash()).toList();
      print(
          shadowed.isEmpty()
              ? "  it would join the live rules, and replace none"
              : "  it would replace " + String.join(", ", shadowed));
    }
  }

  private Rule withFlags(Rule given) {
    Rule rule =
        given
            .withShadow(shadow || given.shadow())
            .withForce(force || given.force())
            .withRuntime(runtime || given.runtime())
            .withPriority(requireNonNullElse(priority, given.priority()));
    rule = name == null ? rule : rule.withKey(name);
    Scope asked =
        target.service != null
            ? Scope.Service.parse(target.service)
            : target.application != null ? new Scope.Application(target.application, true) : null;
    if (asked != null && !rule.scope().equals(Scope.EVERYONE) && !rule.scope().equals(asked)) {
      throw new DocumentException(
          placeOf(rule), "the rule is for " + rule.scope() + ", not for " + asked);
    }
    // A bare script becomes a YAML rule, which runs for each call unless it says otherwise.
    return asked == null
        ? rule
        : rule.withScope(asked)
            .withRuntime(rule.runtime() || (asked instanceof Scope.Application && !rule.isYaml()));
  }

  private StoredRule stored(Rule rule) {
    if (rule.skipReason().isPresent()) {
      throw new DocumentException(
          placeOf(rule), "the rule is not Routebox's to publish: " + rule.skipReason().get());
    }
    if (rule.shadow() && !rule.enabled()) {
      throw new DocumentException(placeOf(rule), "the rule is disabled, so it cannot be a shadow");
    }
    if (rule.isYaml() && !rule.isScript()) {
      throw new DocumentException(
          placeOf(rule),
          "in a consumer, YAML conditions belong to Dubbo's own router; publish them with Dubbo's tools, or write them as rule URLs");
    }
    if (rule.scope() instanceof Scope.Service) {
      if (!Rule.parse(rule.toUrl()).hash().equals(rule.hash())) {
        throw new DocumentException(
            placeOf(rule), "the rule holds half a surrogate pair, which no URL can carry");
      }
      return new StoredRule(rule, null, rule.toUrl());
    }
    if (!(rule.scope() instanceof Scope.Application application)
        || !rule.isScript()
        || application.name().contains("/")) {
      throw new DocumentException(
          placeOf(rule),
          "the rule names no service; give --service"
              + (rule.isScript() ? " or --application" : ""));
    }
    return new StoredRule(
        rule,
        application.name() + (rule.shadow() ? StoredRule.SHADOW_SUFFIX : StoredRule.SUFFIX),
        yamlOf(rule.withShadow(false), application.name()));
  }

  /** The author's own document, with its comments, if that says all; else a new one. */
  private static String yamlOf(Rule rule, String application) {
    String own = rule.isYaml() ? TextFile.read(Path.of(rule.origin().orElseThrow().source())) : "";
    if (rule.isYaml() && RuleFiles.parseYaml(application, own).equals(List.of(rule))) {
      return own;
    }
    return String.join(
        "\n",
        "configVersion: v3.0",
        "scope: application",
        "key: " + Text.quoted(application),
        "enabled: " + rule.enabled(),
        "force: " + rule.force(),
        "runtime: " + rule.runtime(),
        "priority: " + rule.priority(),
        "type: " + rule.type(),
        "script: " + Text.quoted(rule.text()),
        "");
  }
}
