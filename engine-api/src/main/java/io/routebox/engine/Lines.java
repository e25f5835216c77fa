package io.routebox.engine;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the line and the column of offsets in a rule's text. Both count from 1. */
public final class Lines {
  private final int[] starts;

  /** The lines of a text. */
  public Lines(String text) {
    starts =
        IntStream.rangeClosed(0, text.length())
            .filter(i -> i == 0 || text.charAt(i - 1) == '\n')
            .toArray();
  }

  /** The line of an offset. */
  public int line(int offset) {
    int found = Arrays.binarySearch(starts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The column of an offset. */
  public int column(int offset) {
    return offset - starts[line(offset) - 1] + 1;
  }

  /** The offset at which a line starts; that of the last line, for a line beyond it. */
  public int start(int line) {
    return starts[Math.max(1, Math.min(line, starts.length)) - 1];
  }
}
