package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class EmptyCallLogTest {
  @Test
  void namesEachRuleThatLeavesNoProviderOnceInAWhile() {
    Rule narrows = Rule.condition("=> zone = empty-call-log").withPriority(1);
    Rule first = Rule.condition("method = first => false");
    Rule second = Rule.condition("method = second => false");
    try (Routebox routebox = Routebox.create()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/Blocked", url -> url);
      router.setProviders(
          List.of("dubbo://10.0.0.1:1/Blocked?zone=empty-call-log", "dubbo://10.0.0.2:1/Blocked"));
      router.setRules(List.of(narrows, first, second));
      IntStream.range(0, 300)
          .forEach(i -> router.route(Call.of(List.of("first", "second", "third").get(i % 3))));
    }
    assertThat(Logged.LINES)
        .filteredOn(line -> line.contains("for Blocked left a call no provider"))
        .extracting(line -> line.split(" ", -1)[1])
        .containsExactly(first.hash(), second.hash());
  }
}
