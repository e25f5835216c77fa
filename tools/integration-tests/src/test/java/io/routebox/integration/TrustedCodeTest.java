package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The reviewer's list names every package of the libraries that a script meets, with its size. */
final class TrustedCodeTest {
  /** The engines, the router, and all that they share. */
  private static final String MODULES =
      "(engine-[^/]+|router|sandbox-policies|support/(?!engine-testkit)[^/]+)";

  /** A row of either table: its module, its package, and its lines. */
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\|(?: \\d+ \\|)? `([\\w/-]+)` \\| `([\\w./-]+)` \\| ([\\d,]+) \\|");

  @Test
  void everyPackageIsListedOnceWithItsSize() throws IOException {
    Map<String, Long> sizes = new TreeMap<>();
    for (String path :
        SourceTree.find(MODULES + "/src/main/(java|resources)/(?!META-INF/services).*")) {
      String[] parts = path.split("/src/main/(java|resources)/", -1);
      String folder = parts[1].substring(0, parts[1].lastIndexOf('/'));
      sizes.merge(
          parts[0] + " " + (folder.startsWith("io/") ? folder.replace('/', '.') : folder),
          SourceTree.read(path).lines().count(),
          Long::sum);
    }
    List<MatchResult> rows =
        ROW.matcher(SourceTree.read("docs/trusted-code.md")).results().toList();
    assertThat(rows)
        .extracting(row -> row.group(1) + " " + row.group(2))
        .as(
            "the packages in docs/trusted-code.md, where a new one has to be listed as trusted or not")
        .containsExactlyInAnyOrderElementsOf(sizes.keySet());
    for (MatchResult row : rows) {
      long lines = sizes.get(row.group(1) + " " + row.group(2));
      assertThat(Long.parseLong(row.group(3).replace(",", "")))
          .as("the lines of %s in docs/trusted-code.md", row.group(2))
          .isCloseTo(lines, within(Math.max(50, lines / 5)));
    }
  }
}
