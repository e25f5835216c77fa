package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.AuditEvent;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What an application does to the real engines. It is here because this module has all three. */
final class EmbeddingTest {
  private static final List<String> PROVIDERS =
      List.of("dubbo://a:1/Shop", "dubbo://b:1/Shop", "dubbo://c:1/Shop");
  private static final AtomicReference<Thread> CALLER = new AtomicReference<>();
  private static final Routebox ROUTEBOX =
      Routebox.builder()
          .policy(Policy.parse("test", "version: 1\naccessors: [java.time.YearMonth.getYear]"))
          .onAudit(
              event -> {
                if (event.type() == AuditEvent.Type.PRINTED) {
                  CompletableFuture.runAsync(CALLER.get()::interrupt).join();
                }
              })
          .build();

  private final Router<String> router = ROUTEBOX.router("consumer://10.0.0.9/Shop", url -> url);

  @AfterAll
  static void close() {
    ROUTEBOX.close();
  }

  private void load(String type, String text) {
    router.setProviders(PROVIDERS);
    assertThat(
            router.setRules(
                List.of(
                    (type.equals("condition") ? Rule.condition(text) : Rule.script(type, text))
                        .withRuntime(true))))
        .allMatch(Review::accepted);
  }

  private Decision<String> route(Object argument) {
    return router.route(Call.builder("find").argument(argument).build());
  }

  /**
   * Printing has the caller interrupted. Each script then does what notices that, and would hide
   * it.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "js # var n = invocation.arguments[0]; print(n); try { for (var i = 0; i < 9; i++) {} } catch (e) { n = 0 }; [invokers[n % 3]]",
        "js # var n = invocation.arguments[0]; print(n); (function () { try { for (var i = 0; i < 9; i++) {} } finally { return [invokers[(n + i) % 3]] } })()",
        "groovy # def n = invocation.arguments[0]; print(n); try { ('ab' * 9) ==~ /(a|b)*c/ } catch (e) { n = 0 }; [invokers[n % 3]]",
        "ruby # n = invocation.arguments[0]; puts n; begin; ('ab' * 900) =~ /\\A(a|b)*\\d/; rescue; n = 0; end; [invokers[n % 3]]"
      })
  void interruptChangesNoDecisionAndIsKept(String type, String script) {
    load(type, script);
    CALLER.set(Thread.currentThread());
    for (int n = 0; n < 12; n++) {
      Decision<String> decision = route(n);
      assertThat(Thread.interrupted()).as("%s", decision.rules()).isTrue();
      assertThat(decision.selected())
          .as("%s", decision.rules())
          .containsExactly(PROVIDERS.get(n % 3));
      assertThat(route(n)).isSameAs(decision);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "js # var kept = []; for (var p of invokers) if (p.isAvailable()) kept.push(p); kept",
        "ruby # invokers.select { |p| p.available? && p.url.host =~ /./ }"
      })
  void interruptFromTheApplicationsOwnCodeIsKept(String type, String script) {
    Router<String> own =
        ROUTEBOX.router(
            ServiceUrl.parse("consumer://10.0.0.9/Shop"),
            ServiceUrl::parse,
            url -> {
              Thread.currentThread().interrupt();
              return !url.contains("//b");
            });
    own.setProviders(PROVIDERS);
    own.setRules(List.of(Rule.script(type, script).withRuntime(true)));
    Decision<String> decision = own.route(Call.of("find"));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(decision.selected()).containsExactly(PROVIDERS.get(0), PROVIDERS.get(2));
  }

  @Test
  void stormOfInterruptsChangesNoDecision() {
    Thread caller = Thread.currentThread();
    AtomicBoolean running = new AtomicBoolean(true);
    Thread storm =
        new Thread(
            () -> {
              for (int i = 0; i < 1_000_000 && running.get(); i++) {
                caller.interrupt();
                LockSupport.parkNanos(100_000);
              }
            });
    storm.start();
    try {
      for (int n = 0; n < 300; n++) {
        if (n % 50 == 0) {
          load(
              "js",
              "var n = invocation.arguments[0]; for (var i = 0; i < 200 + "
                  + n
                  + "; i++) {}; [invokers[n % 3]]");
        }
        Decision<String> decision = route(n);
        assertThat(decision.selected())
            .as("%s", decision.rules())
            .containsExactly(PROVIDERS.get(n % 3));
      }
    } finally {
      running.set(false);
      while (storm.isAlive()) {
        Thread.onSpinWait();
      }
      Thread.interrupted();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "js # var ok; try { ok = invokers[0].isAvailable() } catch (e) {}; [invokers[ok ? 0 : 1]]",
        "groovy # def ok; try { ok = invokers[0].isAvailable() } catch (e) {}; [invokers[ok ? 0 : 1]]",
        "ruby # ok = (invokers[0].available? rescue nil); [invokers[ok ? 0 : 1]]"
      })
  void errorOfTheApplicationIsNotCached(String type, String script) {
    AtomicBoolean broken = new AtomicBoolean(true);
    Router<String> own =
        ROUTEBOX.router(
            ServiceUrl.parse("consumer://10.0.0.9/Shop"),
            ServiceUrl::parse,
            url -> {
              if (broken.get()) {
                throw new AssertionError("not yet");
              }
              return true;
            });
    own.setProviders(PROVIDERS);
    own.setRules(List.of(Rule.script(type, script).withRuntime(true)));
    assertThat(own.route(Call.of("find")).hasErrors()).isTrue();
    broken.set(false);
    assertThat(own.route(Call.of("find")).selected()).containsExactly(PROVIDERS.get(0));
  }

  static Stream<Object> valuesOfTheJdk() {
    return Stream.of(
        UUID.fromString("123e4567-e89b-12d3-a456-426614174000"),
        LocalDate.of(2026, 1, 2),
        Instant.EPOCH,
        Duration.ofSeconds(3),
        'x',
        ZonedDateTime.ofInstant(Instant.EPOCH, ZoneId.of("UTC")).toLocalDateTime(),
        ZoneId.of("Asia/Shanghai"),
        Locale.CHINA,
        java.time.YearMonth.of(2026, 1));
  }

  @ParameterizedTest
  @MethodSource("valuesOfTheJdk")
  void valueOfTheJdkReadsAsItsText(Object value) {
    Map<String, String> rules =
        Map.of(
            "condition",
                "arguments[0] = %1$s & attachments[k] = %1$s & arguments[1].id = %1$s => host = b",
            "js",
                "[invokers[`${invocation.arguments[0]}` == '%1$s' && invocation.getAttachment('k') == '%1$s' && invocation.arguments[2]['%1$s'] ? 1 : 0]]",
            "groovy",
                "[invokers[invocation.arguments[0].toString() == '%1$s' && invocation.arguments[2]['%1$s'] ? 1 : 0]]",
            "ruby",
                "[invokers[invocation.arguments[0].to_s == '%1$s' && invocation.arguments[2]['%1$s'] ? 1 : 0]]");
    rules.forEach(
        (type, text) -> {
          load(type, text.formatted(value));
          Decision<String> decision =
              router.route(
                  Call.builder("find")
                      .argument(value)
                      .argument(Map.of("id", value))
                      .argument(Map.of(value, true))
                      .attachment("k", value)
                      .build());
          assertThat(decision.selected())
              .as("%s", decision.rules())
              .containsExactly(PROVIDERS.get(1));
        });
  }

  @Test
  void listedAccessorOfAValueTypeStillWorks() {
    load("js", "[invokers[invocation.arguments[0].getYear() % 3]]");
    assertThat(route(java.time.YearMonth.of(2026, 1)).selected()).containsExactly(PROVIDERS.get(1));
    load("condition", "arguments[0].year = 2026 => host = c");
    assertThat(route(java.time.YearMonth.of(2026, 1)).selected()).containsExactly(PROVIDERS.get(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '§',
      value = {
        "condition @ arguments[0] != 1 => host = a",
        "js @ '' + A",
        "js @ String(A)",
        "js @ A.toString()",
        "js @ `${A}`",
        "js @ [A].join()",
        "js @ JSON.stringify(A)",
        "js @ A.hashCode()",
        "js @ ({})[A]",
        "js @ A % 2",
        "js @ try { '' + A } catch (e) {}",
        "groovy @ '' + A",
        "groovy @ \"${A}\".size()",
        "groovy @ A.toString()",
        "groovy @ A as String",
        "groovy @ [A].join()",
        "groovy @ String.valueOf(A)",
        "groovy @ A.hashCode()",
        "groovy @ try { A.toString() } catch (e) {}",
        "ruby @ A.to_s",
        "ruby @ \"#{A}\".size",
        "ruby @ A.inspect",
        "ruby @ [A].join",
        "ruby @ A.hashCode",
        "ruby @ '%s' % [A]",
        "ruby @ (A.to_s rescue nil)"
      })
  void otherObjectsHaveNoText(String type, String text) {
    record Order(int id) {}
    load(
        type,
        type.equals("condition")
            ? text
            : text.replaceAll("\\bA\\b", "invocation.arguments[0]") + "; [invokers[0]]");
    assertThat(route(new Order(1)).rules().get(0).error())
        .get()
        .extracting(RuleError::kind)
        .isEqualTo(RuleError.Kind.DENIED);
  }
}
