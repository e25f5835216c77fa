package io.routebox.engine.js;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import io.routebox.testkit.Rig;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** A script's strings stay strings in the code that is written for it. */
final class QuotingTest {
  @Test
  void aParametersNameIsNeverReadAsCode() {
    try (Routebox routebox = Routebox.create()) {
      for (String name :
          List.of(
              "a'b",
              "a\"b",
              "a\\",
              "#0",
              "#1",
              "$s",
              "'];x['",
              "a\u2028b",
              "${a}",
              "__proto__",
              "constructor")) {
        try (Router<String> router = routebox.router(Rig.CONSUMER, url -> url)) {
          List<String> providers =
              List.of("dubbo://10.0.0.1:1/S?zone=a", "dubbo://10.0.0.2:1/S?zone=b");
          router.setProviders(providers);
          String literal =
              name.chars()
                  .mapToObj(c -> String.format(Locale.ROOT, "\\u%04x", c))
                  .collect(Collectors.joining("", "'", "'"));
          router.setRules(
              List.of(
                  Rule.script(
                          "js",
                          "var kept = []; for (var i = 0; i < invokers.size(); i++) if (invokers.get(i).getUrl().getParameter("
                              + literal
                              + ") === null && i == 1) kept.push(invokers.get(i)); kept")
                      .withRuntime(true)));
          assertThat(router.route(Rig.CALL).selected()).as(name).containsExactly(providers.get(1));
        }
      }
    }
  }
}
