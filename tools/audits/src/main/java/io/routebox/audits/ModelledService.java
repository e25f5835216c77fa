package io.routebox.audits;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.RuleStatus;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One service of {@link FaultAudit}: its router, and a model in plain Java of what that may answer.
 * Rules and provider lists are numbered, and each number gives other decisions.
 */
final class ModelledService {
  private static final int LANES = 7;
  private static final int PROVIDERS = 28;

  /** The numbers that may be in force, from the last one that was seen to be up to the latest. */
  private static final class Versions {
    volatile int confirmed;
    volatile int latest;
  }

  final String name;
  final Router<String> router;
  private final int number;
  private final String language;
  private final Versions rules = new Versions();
  private final Versions providers = new Versions();

  ModelledService(Routebox routebox, int number, String language) {
    this.number = number;
    this.language = language;
    name = nameOf(number);
    router = routebox.router("consumer://10.0.0.9/" + name, url -> url);
    setEqualProviders();
    setRules(script(language, number, 0));
  }

  static String nameOf(int number) {
    return "com.foo.Service" + number;
  }

  static Rule script(String language, int service, int version) {
    String text =
        switch (language) {
          case "groovy" ->
              "def lane = (invocation.getAttachment('user').length() + N) % 7; invokers.findAll { it.url.getParameter('lane') == '' + lane }";
          case "ruby" ->
              "lane = (invocation.getAttachment('user').length + N) % 7; invokers.select { |one| one.getUrl.getParameter('lane') == lane.to_s }";
          default ->
              "var lane = (invocation.getAttachment('user').length + N) % 7; invokers.filter(one => one.url.getParameter('lane') == '' + lane)";
        };
    return Rule.script(language, text.replace("N", "" + offsetOf(service, version)))
        .withRuntime(true);
  }

  private static int offsetOf(int service, int version) {
    return 10_000 * service + version;
  }

  private void setRules(Rule script) {
    router.setRules(List.of(Rule.condition("method = find => zone = a").withRuntime(true), script));
  }

  Rule latestScript() {
    return script(language, number, rules.latest);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread makes all changes.
  void changeRules() {
    rules.latest++;
    setRules(latestScript());
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  void changeProviders() {
    providers.latest++;
    setEqualProviders();
    providers.confirmed = providers.latest;
  }

  void setEqualProviders() {
    router.setProviders(
        IntStream.range(0, PROVIDERS).mapToObj(i -> urlOf(providers.latest, i)).toList());
  }

  private String urlOf(int version, int i) {
    return "dubbo://10.0.0."
        + (i + 1)
        + ":"
        + (version + 1)
        + "/"
        + name
        + "?lane="
        + i % LANES
        + "&zone="
        + (i % 2 == 0 ? "a" : "b");
  }

  /**
   * Whether the latest rules, and no others, are in force. From then on, no call may get older
   * ones.
   */
  boolean confirmRules() {
    List<RuleStatus> held = router.status().rules();
    boolean inForce =
        held.size() == 2
            && held.stream().allMatch(rule -> rule.state() == RuleStatus.State.IN_FORCE)
            && held.stream().anyMatch(rule -> rule.rule().hash().equals(latestScript().hash()));
    if (inForce) {
      rules.confirmed = rules.latest;
    }
    return inForce;
  }

  /** A decision, and whether some rules and providers that stood during the call give it. */
  record Answer(Decision<String> decision, boolean isExpected) {}

  Answer call(String user) {
    int firstRules = rules.confirmed;
    int firstProviders = providers.confirmed;
    Decision<String> decision = router.route(Call.of("find", List.of(), Map.of("user", user)));
    for (int rule = firstRules; rule <= rules.latest; rule++) {
      for (int list = firstProviders; list <= providers.latest; list++) {
        if (decision.selected().equals(expected(rule, list, user))) {
          return new Answer(decision, true);
        }
      }
    }
    return new Answer(decision, false);
  }

  private List<String> expected(int rule, int list, String user) {
    int lane = (user.length() + offsetOf(number, rule)) % LANES;
    return IntStream.range(0, PROVIDERS)
        .filter(i -> i % 2 == 0 && i % LANES == lane)
        .mapToObj(i -> urlOf(list, i))
        .toList();
  }
}
