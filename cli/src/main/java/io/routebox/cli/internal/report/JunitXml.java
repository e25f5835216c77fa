package io.routebox.cli.internal.report;

import io.routebox.cases.internal.CaseResult;
import io.routebox.cases.internal.Explanation;
import io.routebox.document.Text;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Writes case results as JUnit's XML, with one suite for each file. */
public final class JunitXml {
  private JunitXml() {}

  public static List<String> of(List<CaseResult> results) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>",
                "<testsuites" + totals(results) + ">"));
    results.stream()
        .collect(
            Collectors.groupingBy(
                result -> result.of().file(), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (file, cases) -> {
              lines.add("  <testsuite name=\"" + escape(file) + "\"" + totals(cases) + ">");
              cases.forEach(result -> add(result, lines));
              lines.add("  </testsuite>");
            });
    lines.add("</testsuites>");
    return lines;
  }

  private static void add(CaseResult result, List<String> lines) {
    lines.add(
        "    <testcase classname=\""
            + escape(result.of().file())
            + "\" name=\""
            + escape(result.of().name())
            + "\" time=\""
            + seconds(result.time())
            + "\">");
    if (result.failed()) {
      lines.add("      <failure message=\"" + escape(String.join("; ", result.problems())) + "\">");
      result.details().forEach(line -> lines.add(escape(line)));
      lines.add("      </failure>");
    } else if (isUnjudged(result)) {
      lines.add(
          "      <skipped message=\"nothing is expected; selected "
              + escape(Explanation.list(Explanation.addresses(result.decision().selected())))
              + "\"/>");
    }
    lines.add("    </testcase>");
  }

  private static boolean isUnjudged(CaseResult result) {
    return !result.failed() && result.passed() == null;
  }

  private static String totals(List<CaseResult> results) {
    return " tests=\""
        + results.size()
        + "\" failures=\""
        + results.stream().filter(CaseResult::failed).count()
        + "\" errors=\"0\" skipped=\""
        + results.stream().filter(JunitXml::isUnjudged).count()
        + "\" time=\""
        + seconds(results.stream().map(CaseResult::time).reduce(Duration.ZERO, Duration::plus))
        + "\"";
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).toPlainString();
  }

  private static String escape(String text) {
    return Text.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
