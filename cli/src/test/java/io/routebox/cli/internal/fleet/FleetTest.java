package io.routebox.cli.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FleetTest {
  private static Member member(String name, boolean disabled) {
    Member.Held rule =
        new Member.Held(
            "a.Shop",
            new Member.Name("team", "zone"),
            false,
            "sha256:1",
            "r1",
            disabled ? "not for this consumer" : "in force",
            "",
            disabled);
    return new Member(name, "", Set.of("a.Shop"), List.of(rule), List.of(), List.of(), false);
  }

  @Test
  void aConsumerThatMissedADisableIsNamed() {
    Fleet split = new Fleet(List.of(member("web-1", true), member("web-2", false)), null);
    assertThat(split.isWell()).isFalse();
    assertThat(split.lines())
        .contains("PROBLEM  web-2: team/zone is enabled here, and disabled at other consumers");
    assertThat(new Fleet(List.of(member("web-1", true), member("web-2", true)), null).isWell())
        .isTrue();
  }
}
