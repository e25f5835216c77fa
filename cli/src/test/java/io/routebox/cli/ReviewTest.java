package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ReviewTest {
  @TempDir Path folder;

  @Test
  void examplesPassTheirReview() {
    assertThat(
            Cli.run(
                    "check",
                    "../examples/conditions",
                    "../examples/canary",
                    "../examples/shop.yaml")
                .expect(0)
                .out())
        .contains("0 errors", "URL.getParameter", "cacheable  yes");
  }

  @Test
  void listsEachViolationWithACaretAndRunsNothing() {
    Cli check =
        Cli.run(
            "check", Cli.write(folder, "a.groovy", "println 'ran'\nnew File('a')\nSystem.exit(1)"));
    assertThat(check.expect(1).out()).contains("REFUSED", "java.io.File", "^");
    assertThat(check.err()).isEmpty();
    assertThat(Cli.run("check", folder, "--format", "sarif").expect(1).json().toString())
        .contains("\"version\":\"2.1.0\"", "\"startLine\":2", "a.groovy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.js | function route(invokers) { return invokers } (invokers); | dormant",
        "a.rb | invocation.arguments[0] ? invokers : invokers | runtime=true",
        "a.groovy | [] | force=true",
        "a.rules | => | every call",
        "a.rules | => db.password = x | the policy hides db.password",
        "a.rules | host != a =>;host != b => | another allowlist",
        "a.groovy | url.\"${url.host}\"(); invokers | only a run can tell"
      })
  void warnsOfTraps(String file, String text, String warning) {
    assertThat(
            Cli.run(
                    "check",
                    Cli.write(
                        folder, file, file.endsWith("rules") ? text.replace(';', '\n') : text))
                .expect(0)
                .out())
        .contains(warning);
  }

  @Test
  void warnsOfAConditionOnAHiddenAttachment() {
    Path rules =
        Cli.write(folder, "a.rules", "attachments[x-token] = a => zone = $attachments[zone]");
    assertThat(Cli.run("check", rules, "--policy", "strict").expect(0).out())
        .containsOnlyOnce("the policy hides")
        .contains("hides attachments[x-token]");
    assertThat(Cli.run("check", rules).expect(0).out()).doesNotContain("the policy hides");
  }

  @Test
  void rulesAreCountedAgainstTheLimitForEachService() {
    Path policy = Cli.write(folder, "policy.yaml", "version: 1\nlimits: {rules: 2}");
    String urls =
        Stream.of("A", "A", "B", "B")
            .map(name -> "condition://0.0.0.0/" + name + "?rule=%3D%3E+zone+%3D+a\n")
            .collect(Collectors.joining());
    Cli.run("check", Cli.write(folder, "a.rules", urls), "--policy", policy).expect(0);
    assertThat(
            Cli.run("check", Cli.write(folder, "a.rules", urls + "=> zone = b"), "--policy", policy)
                .expect(1)
                .out())
        .contains("limits.rules");
  }

  @Test
  void suggestsTheNameThatWasMeant() {
    assertThat(
            Cli.run("check", Cli.write(folder, "a.js", "invokers.fitler(p => true)"))
                .expect(1)
                .out())
        .contains("did you mean 'filter'");
  }

  @Test
  void diffExitsWithOneOnlyIfItWidens() {
    Cli.run("policy", "diff", "default", "strict").expect(0);
    assertThat(
            Cli.run("policy", "diff", "strict", "../examples/policies/team.yaml").expect(1).out())
        .contains("Script.regex", "team.yaml:6");
    assertThat(Cli.run("policy", "show", "--policy", "strict").expect(0).out())
        .contains("limits.steps", "views.allow:", "Array#map")
        .doesNotContain("Script.clock");
  }

  @Test
  void onlyApprovedScriptsPass() {
    Path policy = Cli.write(folder, "policy.yaml", "version: 1\napprovals: approved.yaml");
    Path script = Cli.write(folder, "a.js", "invokers");
    assertThat(Cli.run("check", script, "--policy", policy).expect(1).out())
        .contains("not approved");
    Cli.run("approve", script, "--policy", policy).expect(0);
    Cli.run("check", script, "--policy", policy).expect(0);
    Cli.run("approve", Cli.write(folder, "b.js", "eval('1')"), "--policy", policy).expect(1);
    Cli.run("approve", "--revoke", script, "--policy", policy).expect(0);
    Cli.run("check", script, "--policy", policy).expect(1);
  }

  @Test
  void folderIsSearchedForRulesAlone() {
    Cli.write(folder, "application.yaml", "server: {port: 80}");
    Cli.write(folder, "misspelt.yaml", "key: shop\nscirpt: invokers");
    assertThat(Cli.run("check", folder).expect(1).out())
        .contains("did you mean 'script'", "1 rule: 1 error");
  }
}
