package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

final class DocsTest {
  @Test
  void theReadmeShowsWhatItsCommandsPrint() throws IOException {
    String readme = SourceTree.read("README.md");
    List<String> sessions =
        List.of(
            readme.split("```console\n", -1)[1].split("```", -1)[0].split(
                "(?m)^\\$ \\./routebox ", -1));
    assertThat(sessions).hasSize(3);
    for (String session : sessions.subList(1, 3)) {
      List<String> lines = session.lines().filter(line -> !line.matches("\\.\\.\\.|")).toList();
      Cli run =
          Cli.run((Object[]) lines.get(0).replace(" examples/", " ../../examples/").split(" ", -1));
      assertThat(run.out().replace("../../", "").replace('\\', '/').lines())
          .containsSubsequence(lines.subList(1, lines.size()));
    }
    assertThat(SourceTree.read("examples/first/canary.yaml"))
        .contains(readme.split("```js\n", -1)[1].split("```", -1)[0].indent(2));
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    for (String page : SourceTree.find("README.md|docs/.*\\.md")) {
      for (MatchResult link :
          Pattern.compile("]\\((?!https:)([^)#]*)#?([^)]*)\\)")
              .matcher(SourceTree.read(page))
              .results()
              .toList()) {
        Path target =
            link.group(1).isEmpty()
                ? SourceTree.ROOT.resolve(page)
                : SourceTree.ROOT.resolve(page).resolveSibling(link.group(1));
        assertThat(target).as("%s in %s", link.group(), page).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Files.readString(target)
                      .lines()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("[^\\w -]", "")
                                  .strip()
                                  .replace(' ', '-')))
              .as("%s in %s", link.group(), page)
              .contains(link.group(2));
        }
      }
    }
  }
}
