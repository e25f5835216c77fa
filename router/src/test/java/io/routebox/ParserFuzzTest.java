package io.routebox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.routebox.document.DocumentException;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.List;
import java.util.Map;

/**
 * In the build these replay their stored inputs. With {@code JAZZER_FUZZ=1}, one looks for more.
 */
final class ParserFuzzTest {
  private static final Routebox ROUTEBOX = Routebox.create();

  @FuzzTest(maxDuration = "5m")
  void ruleUrl(byte[] bytes) {
    Rule rule = Rule.parse(new String(bytes, UTF_8));
    if (rule.defect().isEmpty()
        && rule.skipReason().isEmpty()
        && rule.scope() instanceof Scope.Service) {
      assertThat(Rule.parse(rule.toUrl())).as(rule.toUrl()).isEqualTo(rule);
    }
  }

  @FuzzTest(maxDuration = "5m")
  void condition(byte[] bytes) {
    try (Router<String> router = ROUTEBOX.router("consumer://10.0.0.9/Shop?zone=a", url -> url)) {
      router.setProviders(Fixture.PROVIDERS);
      router.setRules(List.of(Rule.condition(new String(bytes, UTF_8))));
      Decision<String> decision =
          router.route(Call.of("find", List.of("a", 1), Map.of("zone", "b")));
      assertThat(decision.selected()).isSubsetOf(Fixture.PROVIDERS);
      decision
          .rules()
          .get(0)
          .error()
          .ifPresent(
              error -> {
                assertThat(error.kind())
                    .as("%s", error)
                    .isIn(RuleError.Kind.SYNTAX, RuleError.Kind.LIMIT);
                assertThat(error.column()).isPositive();
              });
    }
  }

  @FuzzTest(maxDuration = "5m")
  void policy(byte[] bytes) {
    try {
      Policy policy =
          Policy.parse(
              "classpath:fuzz/policy.yaml",
              new String(bytes, UTF_8).replace("extends", "description"));
      assertThat(Limit.values()).allMatch(limit -> policy.limit(limit) > 0);
      assertThat(policy.entries()).isNotEmpty();
    } catch (DocumentException e) {
      assertThat(e).hasMessageContaining("policy.yaml");
    }
  }
}
