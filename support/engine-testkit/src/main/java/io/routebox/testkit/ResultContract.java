package io.routebox.testkit;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.AuditEvent;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Outcome;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleError.Kind;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** What scripts see and yield, and how their errors are reported. */
abstract class ResultContract extends ContractBase {
  /** An application's argument class. */
  public static final class Order {
    private final AtomicInteger reads = new AtomicInteger();

    public int getOrgId() {
      reads.incrementAndGet();
      return 7;
    }
  }

  @TestFactory
  Stream<DynamicTest> everyFormAndIdiomWorks() {
    return each(Sample.SECOND, script -> assertKeeps(rig().route(script), 1));
  }

  @TestFactory
  Stream<DynamicTest> resultKeepsTheProvidersOrderOnceEach() {
    return each(Sample.OUT_OF_ORDER, script -> assertKeeps(rig().route(script), 0, 2));
  }

  @TestFactory
  Stream<DynamicTest> emptyResultVoidsTheRuleAndShowsInAReview() {
    return each(
        Sample.NOBODY,
        script -> {
          assertThat(rig().route(script).rules().get(0).outcome()).isEqualTo(Outcome.VOIDED);
          assertThat(rig().review(script).maySelectNobody()).isTrue();
        });
  }

  @Test
  void readsArgumentsAndAttachments() {
    assertKeeps(
        rig().route(samples().first(Sample.ZONE_BY_ARGUMENT), Call.of("find", "east")), 0, 2);
    assertKeeps(rig().route(samples().first(Sample.ZONE_BY_ATTACHMENT)), 1);
  }

  @Test
  void reviewShowsWhatAScriptReads() {
    Analysis analysis = rig().review(samples().first(Sample.ZONE_BY_ARGUMENT));
    assertThat(analysis.callData()).containsExactly(CallData.ARGUMENTS);
    assertThat(analysis.members()).contains("URL.getParameter");
    assertThat(rig().review(samples().first(Sample.RANDOM_QUARTER)).callData())
        .containsExactly(CallData.RANDOM);
  }

  @Test
  void readsAvailabilityOnEachCall() {
    try (Router<String> router = rig().router(samples().first(Sample.AVAILABLE))) {
      assertKeeps(router.route(Rig.CALL), 0, 1, 2);
      rig().unavailable().add(Rig.PROVIDERS.get(0));
      assertKeeps(router.route(Rig.CALL), 1, 2);
    } finally {
      rig().unavailable().clear();
    }
  }

  @TestFactory
  Stream<DynamicTest> getterReadsTheKeyOfAMap() {
    return each(
        Sample.ORG_ID,
        script -> assertKeeps(rig().route(script, Call.of("find", Map.of("orgId", 7))), 1));
  }

  @Test
  void accessorRunsOnlyIfThePolicyListsIt() {
    Order order = new Order();
    String entry = Order.class.getName() + ".getOrgId";
    try (Rig listing = rigUnder("accessors: ['" + entry + "']")) {
      for (String script : samples().all(Sample.ORG_ID)) {
        assertThat(assertFails(rig().route(script, Call.of("find", order)), Kind.DENIED).message())
            .contains(entry, "accessors");
        assertKeeps(listing.route(script, Call.of("find", new Order())), 1);
      }
    }
    assertThat(order.reads).hasValue(0);
  }

  @TestFactory
  Stream<DynamicTest> longIdKeepsItsDigits() {
    return each(
        Sample.LONG_ID,
        script -> assertKeeps(rig().route(script, Call.of("find", 9007199254740993L)), 1));
  }

  @TestFactory
  Stream<DynamicTest> credentialsNeverShow() {
    return each(Sample.NO_CREDENTIALS, script -> assertKeeps(rig().route(script), 1));
  }

  @Test
  void policyHidesAttachmentsAndDeniesMembers() {
    try (Rig narrow =
        rigUnder(
            "hide: {attachments: [zone]}\ndeny: {views: [Invoker.isAvailable, Script.random]}")) {
      assertThat(narrow.route(samples().first(Sample.ZONE_BY_ATTACHMENT)).rules().get(0).outcome())
          .isEqualTo(Outcome.VOIDED);
      assertThat(
              assertFails(narrow.route(samples().first(Sample.AVAILABLE)), Kind.DENIED).message())
          .contains("Invoker.isAvailable", "allow.views");
      assertThat(
              assertFails(narrow.route(samples().first(Sample.RANDOM_QUARTER)), Kind.DENIED)
                  .message())
          .contains("Script.random");
    }
  }

  @Test
  void randomCanaryKeepsItsProportionUnderTheCache() {
    try (Routebox cached = Rig.under(basePolicy()).build()) {
      Router<String> router = cached.router(Rig.CONSUMER, url -> url);
      router.setProviders(Rig.PROVIDERS);
      router.setRules(List.of(Rule.script(language(), samples().first(Sample.RANDOM_QUARTER))));
      // Nine standard deviations on either side of 500.
      assertThat(
              IntStream.range(0, 2000).filter(i -> router.route(Rig.CALL).indexes().get(0)).count())
          .isBetween(325L, 675L);
    }
  }

  @TestFactory
  Stream<DynamicTest> printGoesToTheLog() {
    return each(
        Sample.PRINT,
        script -> {
          rig().events().clear();
          assertKeeps(rig().route(script), 0, 1, 2);
          assertThat(rig().events())
              .filteredOn(event -> event.type() == AuditEvent.Type.PRINTED)
              .extracting(AuditEvent::message)
              .containsExactly("hello");
        });
  }

  @TestFactory
  Stream<DynamicTest> errorsNameTheirKindAndPlace() {
    return Map.of(
            Sample.MALFORMED, Kind.SYNTAX, Sample.THROWS, Kind.FAILED, Sample.DENIED, Kind.DENIED)
        .entrySet()
        .stream()
        .flatMap(
            expected ->
                each(
                    expected.getKey(),
                    script -> {
                      RuleError error = assertFails(rig().route(script), expected.getValue());
                      assertThat(error.line()).as("%s", error).isEqualTo(2);
                      assertThat(error.column()).isPositive();
                    }));
  }

  @TestFactory
  Stream<DynamicTest> anythingButProvidersIsAnError() {
    return each(Sample.NO_LIST, script -> assertFails(rig().route(script), Kind.FAILED));
  }

  @Test
  void tenThousandProvidersFitTheDefaultLimits() {
    try (Router<String> router = rig().router(samples().first(Sample.ZONE_BY_ARGUMENT))) {
      router.setProviders(
          IntStream.range(0, 10_000)
              .mapToObj(
                  i ->
                      "dubbo://10.2."
                          + i / 250
                          + "."
                          + i % 250
                          + ":20880/com.foo.BarService?zone=z"
                          + i % 4)
              .toList());
      assertKeeps(
          router.route(Call.of("find", "z1")),
          IntStream.range(0, 2500).map(i -> 4 * i + 1).toArray());
    }
  }

  @Test
  void threadsDoNotSeeEachOthersCalls() throws InterruptedException, ExecutionException {
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try (Router<String> router = rig().router(samples().first(Sample.ZONE_BY_ARGUMENT))) {
      List<Callable<Integer>> callers =
          IntStream.range(0, 8)
              .<Callable<Integer>>mapToObj(
                  thread ->
                      () -> {
                        for (int i = thread; i < thread + 200; i++) {
                          assertKeeps(
                              router.route(Call.of("find", i % 2 == 0 ? "east" : "west")),
                              i % 2 == 0 ? new int[] {0, 2} : new int[] {1});
                        }
                        return thread;
                      })
              .toList();
      for (Future<Integer> caller : threads.invokeAll(callers)) {
        caller.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void interruptedCallerGetsItsDecisionAndKeepsItsFlag() {
    try (Router<String> router = rig().router(samples().first(Sample.ZONE_BY_ARGUMENT))) {
      Thread.currentThread().interrupt();
      Decision<String> decision = router.route(Rig.CALL);
      assertThat(Thread.interrupted()).isTrue();
      assertKeeps(decision, 1);
    }
  }
}
