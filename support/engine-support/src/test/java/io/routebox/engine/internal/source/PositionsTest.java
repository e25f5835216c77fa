package io.routebox.engine.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

final class PositionsTest {
  private final Positions positions = new Positions("first\n  a = b\nlast");

  @Test
  void aLineAndAWordGiveAColumn() {
    int offset = positions.offsetOf(2, "b");
    assertThat(List.of(positions.line(offset), positions.column(offset))).containsExactly(2, 7);
    assertThat(positions.column(positions.offsetOf(2, "missing"))).isEqualTo(3);
  }

  @Test
  void aPlaceFitsAClassFilesLineNumberAtAnySize() {
    assertThat(positions.offsetOfCode(positions.codeOf(12))).isEqualTo(12);
    Positions large = new Positions(" ".repeat(200_000));
    assertThat(large.codeOf(199_999)).isLessThanOrEqualTo(0xFFFF);
    assertThat(large.offsetOfCode(large.codeOf(199_999))).isBetween(199_995, 199_999);
  }
}
