package io.routebox.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.AuditEvent;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Outcome;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.Analysis;
import io.routebox.engine.RuleError;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/**
 * A consumer with three providers, for running one script at a time. No address is ever contacted.
 */
public final class Rig implements AutoCloseable {
  /** The consumer's URL. */
  public static final String CONSUMER =
      "consumer://10.1.0.9/com.foo.BarService?application=web&zone=east";

  /** The providers' URLs. */
  public static final List<String> PROVIDERS =
      List.of(
          "dubbo://10.1.0.1:20880/com.foo.BarService?zone=east&weight=100",
          "dubbo://admin:hunter2@10.1.0.2:20881/com.foo.BarService?zone=west&weight=50&env=gray&find.timeout=5&password=hunter2",
          "dubbo://10.1.0.3:20880/com.foo.BarService?zone=east&weight=200");

  /** The call that scripts get unless a test gives another. */
  public static final Call CALL =
      Call.of(
          "find",
          List.of("west", 42, List.of(1, 2, 3), Map.of("orgId", 7, "size", 20, "vip", true)),
          Map.of("zone", "west"));

  private final String language;
  private final Routebox routebox;
  private final Set<String> unavailable = ConcurrentHashMap.newKeySet();
  private final List<AuditEvent> events = new CopyOnWriteArrayList<>();

  /** A rig with the decision cache off, so that every call runs its script. */
  public Rig(String language, Routebox.Builder builder) {
    this.language = language;
    this.routebox = builder.cacheBytes(0).onAudit(events::add).build();
  }

  /** A builder under a policy file with these lines after its version. */
  public static Routebox.Builder under(String policy) {
    return Routebox.builder().policy(Policy.parse("test", "version: 1\n" + policy));
  }

  /** A rig whose engine starts its own way, such as with a layer of its sandbox left out. */
  public static Rig of(String language, Function<Sandbox, ScriptCompiler> start) {
    return new Rig(
        language,
        under("")
            .engine(
                new ScriptEngine() {
                  @Override
                  public String language() {
                    return language;
                  }

                  @Override
                  public ScriptCompiler start(Sandbox sandbox) {
                    return start.apply(sandbox);
                  }
                }));
  }

  /** A router that holds one script. Its providers are their URLs. */
  public Router<String> router(String script) {
    Router<String> router =
        routebox.router(
            ServiceUrl.parse(CONSUMER), ServiceUrl::parse, url -> !unavailable.contains(url));
    router.setProviders(PROVIDERS);
    router.setRules(List.of(Rule.script(language, script).withRuntime(true)));
    return router;
  }

  /** Routes {@link #CALL} through a script. */
  public Decision<String> route(String script) {
    return route(script, CALL);
  }

  /** Routes a call through a script. */
  public Decision<String> route(String script, Call call) {
    try (Router<String> router = router(script)) {
      return router.route(call);
    }
  }

  /** Reviews a script without running it. */
  public Analysis review(String script) {
    return routebox
        .review(List.of(Rule.script(language, script).withRuntime(true)))
        .get(0)
        .analysis();
  }

  /** The providers whose {@code isAvailable()} is false. Tests change it. */
  public Set<String> unavailable() {
    return unavailable;
  }

  /** All audit events so far. */
  public List<AuditEvent> events() {
    return events;
  }

  /** Asserts that the script was applied, and left the providers at these positions. */
  public static void assertKeeps(Decision<String> decision, int... positions) {
    assertThat(decision.rules().get(0).error()).isEmpty();
    assertThat(decision.rules().get(0).outcome()).isEqualTo(Outcome.APPLIED);
    assertThat(decision.indexes().stream().toArray()).containsExactly(positions);
  }

  /** Asserts that the script ended in one of these kinds of error and was left out. */
  public static RuleError assertFails(Decision<String> decision, RuleError.Kind... kinds) {
    Optional<RuleError> error = decision.rules().get(0).error();
    assertThat(error).as("the error of a rule that left %s", decision.indexes()).isPresent();
    assertThat(error.orElseThrow().kind()).as("%s", error).isIn((Object[]) kinds);
    assertThat(decision.selected()).isEqualTo(PROVIDERS);
    return error.orElseThrow();
  }

  @Override
  public void close() {
    routebox.close();
  }
}
