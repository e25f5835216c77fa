package io.routebox.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.ConsumerStatus;
import io.routebox.RuleStatus;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every adapter has to do, checked with real calls to real providers. Extend it in a test,
 * with the Groovy engine on the class path.
 *
 * <p>There are three providers: {@code a} and {@code b} have {@code lane=stable}, and {@code c} has
 * {@code lane=gray}. Each has its name as the parameter {@code name}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class AdapterContract {
  /** The providers' parameters. */
  protected static final List<Map<String, String>> PROVIDERS =
      List.of(
          Map.of("name", "a", "lane", "stable"),
          Map.of("name", "b", "lane", "stable"),
          Map.of("name", "c", "lane", "gray"));

  private static final String LANE =
      "{name: lane, type: groovy, script: \"invokers.findAll { it.url.getParameter('lane') == invocation.getAttachment('x-lane', 'stable') }\"}";

  private Path bundle = Path.of("");

  /** For subclasses. */
  protected AdapterContract() {}

  /**
   * Starts the providers, and a consumer with these local settings that spreads its calls evenly.
   */
  protected abstract void start(Map<String, String> settings) throws Exception;

  /**
   * Makes a call with some attachments or headers. Returns the name of the provider that answers,
   * and throws if there is none.
   */
  protected abstract String call(Map<String, String> attachments);

  /** What the consumer holds. */
  protected abstract ConsumerStatus status();

  @BeforeAll
  final void startWithRules(@TempDir Path folder) throws Exception {
    bundle = Files.createDirectory(folder.resolve("rules"));
    write(LANE);
    Path policy =
        Files.writeString(
            folder.resolve("policy.yaml"), "version: 1\nhide: {attachments: [x-private]}");
    start(
        Map.of(
            "routebox.bundles",
            "file:" + bundle,
            "routebox.policy",
            policy.toString(),
            "routebox.cache",
            folder.resolve("cache").toString(),
            "routebox.propagate",
            "x-lane"));
    assertThat(reached(Map.of())).as("the first calls wait for the rules").containsOnly("a", "b");
  }

  private void write(String... rules) throws IOException {
    Files.writeString(
        bundle.resolve("routebox.yaml"), "version: 1\nrules: [" + String.join(", ", rules) + "]");
  }

  /** Replaces the rules, and waits until the consumer has them. */
  protected final void apply(String... rules) throws Exception {
    write(rules);
    String revision = Bundle.read(bundle).revision();
    await(
        () ->
            !status().loading()
                && status().sources().stream()
                    .anyMatch(source -> source.revision().equals(revision)));
  }

  /** Puts the rule in force that keeps a call in the lane of its {@code x-lane}. */
  protected final void applyLanes() throws Exception {
    apply(LANE);
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    for (int i = 0; i < 600 && !condition.getAsBoolean(); i++) {
      Thread.sleep(50);
    }
    assertThat(condition.getAsBoolean()).isTrue();
  }

  private Set<String> reached(Map<String, String> attachments) {
    return Stream.generate(() -> call(attachments)).limit(12).collect(Collectors.toSet());
  }

  private Stream<RuleStatus> rules() {
    return status().services().stream().flatMap(service -> service.rules().stream());
  }

  @Test
  final void callsOnManyThreadsEachKeepToTheirLane() throws Exception {
    applyLanes();
    assertThat(
            IntStream.range(0, 8)
                .mapToObj(
                    i ->
                        CompletableFuture.supplyAsync(
                            () ->
                                reached(Map.of("x-lane", i % 2 == 0 ? "gray" : "stable"))
                                        .contains("c")
                                    == (i % 2 == 0),
                            work -> new Thread(work).start()))
                .toList())
        .allMatch(CompletableFuture::join);
    assertThat(reached(Map.of("x-lane", "gray"))).containsOnly("c");
  }

  @Test
  final void anEmptyResultIsVoidUnlessItIsForced() throws Exception {
    apply("{name: none, condition: => lane = none}");
    assertThat(reached(Map.of())).containsOnly("a", "b", "c");
    apply("{name: none, condition: => lane = none, force: true}");
    assertThatThrownBy(() -> call(Map.of())).isInstanceOf(RuntimeException.class);
  }

  @Test
  final void aRefusedUpdateLeavesTheLastGoodVersionAndIsReported() throws Exception {
    applyLanes();
    Path canary = bundle.resolveSibling("canary");
    apply(
        "{name: lane, type: groovy, script: \"new File('" + canary + "').text = 'x'; invokers\"}");
    assertThat(reached(Map.of())).containsOnly("a", "b");
    assertThat(status().problems()).containsExactly("the rule default/lane is refused (denied)");
    assertThat(canary).doesNotExist();
  }

  @Test
  final void whatThePolicyHidesIsAbsent() throws Exception {
    apply(
        "{name: peek, condition: 'attachments[x-private] = 1 => name = a'}",
        "{name: open, condition: 'attachments[x-open] = 1 => name != a'}");
    assertThat(reached(Map.of("x-private", "1"))).containsOnly("a", "b", "c");
    assertThat(reached(Map.of("x-open", "1"))).containsOnly("b", "c");
  }

  @Test
  final void aShadowIsCountedAndHasNoEffect() throws Exception {
    apply(
        "{name: one, condition: => name = a}", "{name: one, shadow: true, condition: => name = b}");
    // A new shadow loads after the live rules.
    await(
        () -> {
          assertThat(reached(Map.of())).containsOnly("a");
          return rules()
              .anyMatch(
                  rule -> rule.rule().shadow() && rule.counts().getOrDefault("changed", 0L) >= 12);
        });
  }
}
