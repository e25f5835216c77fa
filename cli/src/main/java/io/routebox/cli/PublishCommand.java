package io.routebox.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.cases.internal.Inputs;
import io.routebox.cli.internal.registry.KnownServices;
import io.routebox.cli.internal.registry.Publication;
import io.routebox.cli.internal.registry.Registry;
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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

  @Mixin private RulesCommand.Target target = new RulesCommand.Target();

  @Override
  Format format() {
    return target.format;
  }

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
    if (name != null
        && rules.get(0).scope() instanceof Scope.Application application
        && !application.name().equals(name)) {
      throw new DocumentException(
          "--name",
          "an application has one script, which has no name of its own; leave --name out, or name several rules in a bundle");
    }
    if (!accepts(rules)) {
      return Main.FAILED;
    }
    List<StoredRule> asked = rules.stream().map(this::stored).distinct().toList();
    for (StoredRule one : asked) {
      if (asked.stream().filter(one::replaces).count() > 1) {
        throw new DocumentException(
            placeOf(one.rule()), "another of the rules would replace " + one.summary());
      }
    }
    Publication done = new Publication(asked, List.of());
    Map<StoredRule, String> places = new HashMap<>();
    if (!dryRun || Registry.isAddress(target.registry)) {
      try (Registry connection = target.open(this)) {
        RuleRegistry registry = new RuleRegistry(connection);
        // This throws for a rule that the server cannot carry.
        asked.forEach(registry::placeOf);
        if (!dryRun) {
          done = registry.update(() -> publish(registry, asked));
          KnownServices known = new KnownServices(connection);
          asked.stream()
              .map(one -> one.rule().scope())
              .distinct()
              .filter(Scope.Service.class::isInstance)
              .forEach(scope -> known.check((Scope.Service) scope));
        }
        done.rules().forEach(one -> places.put(one, registry.placeOf(one)));
      }
    }
    done.warnings().forEach(this::note);
    List<StoredRule> published = done.rules();
    List<StoredRule> replaced = done.replaced();
    if (!dryRun && target.format == Format.TEXT) {
      for (StoredRule one : published) {
        report(one, requireNonNull(places.get(one)), done.before());
      }
    }
    if (published.stream().anyMatch(one -> one.key() != null)) {
      Registry.caveatFor(target.registry).ifPresent(this::note);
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

  private Publication publish(RuleRegistry registry, List<StoredRule> asked) {
    List<StoredRule> before = registry.list();
    List<StoredRule> rules = asked.stream().map(one -> withLivePriority(one, before)).toList();
    Publication publication = new Publication(rules, before);
    registry.change("publish", null, rules, publication.replaced());
    return publication;
  }

  /** A shadow that sets no priority takes that of its live rule, and so its place in the chain. */
  private StoredRule withLivePriority(StoredRule one, List<StoredRule> before) {
    Rule rule = one.rule();
    if (!rule.shadow() || priority != null || rule.priority() != 0 || fileSetsPriority(rule)) {
      return one;
    }
    return before.stream()
        .filter(one.promoted()::replaces)
        .findFirst()
        .map(live -> stored(rule.withPriority(live.rule().priority())))
        .orElse(one);
  }

  /** A script's file holds no settings, and in any other the word will do. */
  private static boolean fileSetsPriority(Rule rule) {
    String file = rule.origin().orElseThrow().source();
    return !file.matches("(?i).*\\.(js|javascript|groovy|rb)")
        && Pattern.compile("(?m)(^\\s*|[{,]\\s*|[?&]|%26|%3F)[\"']?priority[\"']?\\s*(:|=|%3D)")
            .matcher(TextFile.read(Path.of(file)))
            .find();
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
    if (given.bundle().isPresent()) {
      throw new DocumentException(
          placeOf(given), "the rule belongs to a bundle, which 'routebox bundle apply' publishes");
    }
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
    if ((rule.scope() instanceof Scope.Service service ? service.name() : rule.scope().toString())
        .contains("*")) {
      throw new DocumentException(
          placeOf(rule),
          "no consumer reads a rule for '"
              + rule.scope()
              + "', since a registry takes no patterns; a bundle's rule can be for many services, or all");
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
