package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.routebox.policy.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code check}, {@code approve} and {@code policy diff} tell a reviewer. */
final class ReviewerToolsTest {
  private static final Path REVIEW = Path.of("src/test/resources/review");

  @TempDir Path folder;

  private static JsonObject review(Path file) {
    return Cli.run("check", file, "--format", "json")
        .expect(0)
        .json()
        .getAsJsonArray("rules")
        .get(0)
        .getAsJsonObject();
  }

  @Test
  void readsThatTheTextHidesAreNeverCalledNone() {
    String report = Cli.run("check", REVIEW.resolve("reads")).expect(0).out();

    assertThat(report.lines().filter(line -> line.contains("call data")))
        .hasSize(6)
        .allMatch(line -> line.endsWith("may read anything"));
  }

  /**
   * Each script hides a read in another way. A real run shows which it makes: it is denied under a
   * policy without that.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
      js     @ arguments    @ function route(a, b) { return b['argu' + 'ments'][0] ? a : a }
      js     @ arguments    @ function route(invokers, invocation) { return arguments[1]['argu' + 'ments'][0] ? invokers : invokers }
      js     @ arguments    @ (invokers => invokers['argu' + 'ments'][0])(invocation); invokers
      js     @ arguments    @ var {['argu' + 'ments']: a} = invocation; a[0]; invokers
      js     @ attachments  @ var c = context.getContext(); c['attach' + 'ments'].x; invokers
      js     @ availability @ invokers.filter(p => p['avail' + 'able'])
      js     @ availability @ invokers.filter(({available}) => available)
      js     @ random       @ var M = Math; M['ran' + 'dom'](); invokers
      js     @ clock        @ routing['bet' + 'ween']('01:00', '02:00', 'UTC'); invokers
      groovy @ arguments    @ def k = 'argu' + 'ments'; invocation."$k"[0]; invokers
      groovy @ arguments    @ def f = invocation.&getArguments; f()[0]; invokers
      groovy @ random       @ def k = 'shu' + 'ffled'; invokers."$k"()
      groovy @ clock        @ def f = System.&currentTimeMillis; f(); invokers
      rb     @ arguments    @ [invocation].map(&:arguments)[0][0]; invokers
      rb     @ clock        @ t = Time; t.new; invokers
      """)
  void checkNamesAllThatARunReads(String ending, String kind, String script) {
    Path rule = Cli.write(folder, "rule." + ending, script);
    Map<String, String> entries =
        Map.of(
            "arguments",
            "Invocation.getArguments",
            "attachments",
            "RpcContext.getAttachments",
            "availability",
            "Invoker.isAvailable",
            "random",
            "Script.random",
            "clock",
            "Script.clock");
    Path policy =
        Cli.write(folder, "policy.yaml", "version: 1\ndeny: {views: [" + entries.get(kind) + "]}");

    assertThat(
            Cli.run(
                    "route",
                    "--rules",
                    rule,
                    "--policy",
                    policy,
                    "--providers",
                    Cli.write(folder, "p.txt", "10.0.0.1:1"),
                    "--consumer",
                    "consumer://10.0.0.9/Shop")
                .out())
        .contains(entries.get(kind) + " is not allowed");
    assertThat(review(rule).get("callData").toString()).contains(kind);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
      js     @ ["arguments"]   @ function route(invokers, invocation) { var out = []; for (var i = 0; i < invokers.length; i++) if (invocation.getArguments()[0] % 2 == i) out.push(invokers[i]); return out }
      js     @ []              @ invokers.filter(p => p.url.getParameter('zone') == url.getParameter('zone'))
      groovy @ ["attachments"] @ invokers.findAll { it.url.getParameter('zone') == invocation.getAttachment('zone') } ?: invokers
      rb     @ ["method"]      @ invocation.method_name == 'get' ? [invokers[0]] : invokers
      """)
  void plainScriptsKeepTheirExactReads(String ending, String reads, String script) {
    assertThat(review(Cli.write(folder, "rule." + ending, script)).get("callData").toString())
        .isEqualTo(reads);
  }

  @ParameterizedTest
  @CsvSource({"bidi.js, bidirectional", "homoglyph.js, look-alike", "ls-comment.js, U+2028"})
  void disguisesGetAWarning(String file, String word) {
    assertThat(review(REVIEW.resolve("disguised").resolve(file)).get("warnings").toString())
        .contains(word, "line 1");
  }

  @Test
  void otherLanguagesInCommentsAreNoDisguise() {
    Path rule =
        Cli.write(
            folder,
            "a.groovy",
            "// \u7070\u5ea6 user\u7528\u6237, \u043e \u0437\u043e\u043d\u0435, caf\u00e9\r\ninvokers\r\n");

    assertThat(review(rule).getAsJsonArray("warnings")).isEmpty();
    assertThat(review(Cli.write(folder, "a.rules", "=> zone = a\u200b")).get("warnings").toString())
        .contains("U+200B");
  }

  @Test
  void aShareOfAvailableProvidersGetsAWarning() {
    String script =
        "def own = invokers.findAll { it.url.getParameter('zone') == 'a' }\ndef up = own.findAll { it.available }\nup.size() * 2 < own.size() ? invokers : up";

    assertThat(Cli.run("check", Cli.write(folder, "a.groovy", script)).out())
        .contains("routing.registered()", "force      false", "priority   0");
  }

  @Test
  void anApprovalCanBindForceAndPriority() throws IOException {
    Path policy = Cli.write(folder, "policy.yaml", "version: 1\napprovals: approved.yaml");
    Function<String, Path> rule =
        settings -> Cli.write(folder, "rule.yaml", "type: groovy\nscript: invokers\n" + settings);

    Cli.run("approve", rule.apply("priority: 5"), "--bind", "--policy", policy).expect(0);
    Cli.run("approve", rule.apply("priority: 6"), "--policy", policy).expect(0);

    assertThat(Files.readString(folder.resolve("approved.yaml"))).contains("version: 3");
    Cli.run("check", rule.apply("priority: 5"), "--policy", policy).expect(0);
    for (String other : List.of("priority: 6", "priority: 5\nforce: true")) {
      assertThat(
              Cli.run(
                      "route",
                      "--rules",
                      rule.apply(other),
                      "--policy",
                      policy,
                      "--providers",
                      Cli.write(folder, "p.txt", "10.0.0.1:1"),
                      "--consumer",
                      "consumer://10.0.0.9/Shop")
                  .expect(1)
                  .out())
          .contains("only with force false and priority 5");
    }
    Path looser = Cli.write(folder.resolve("next"), "policy.yaml", Files.readString(policy));
    Cli.run("approve", rule.apply(""), "--policy", looser).expect(0);
    assertThat(Cli.run("policy", "diff", policy, looser).expect(1).out())
        .contains("with any force and priority");
  }

  /**
   * The settings come from the reader's own list of keys, and from the default policy's entries.
   */
  @Test
  void policyDiffReportsEverySettingInBothDirections() {
    Map<String, List<String>> narrowThenWide =
        new TreeMap<>(
            Map.of(
                "languages", List.of("languages: [groovy]", "languages: [groovy, ruby]"),
                "onFailure", List.of("onFailure: block", "onFailure: skip"),
                "isolation", List.of("isolation: confined", "isolation: process"),
                "derivedReads", List.of("derivedReads: false", ""),
                "timeZone", List.of("timeZone: utc", ""),
                "approvals", List.of("approvals: none.yaml", ""),
                "accessors", List.of("", "accessors: [com.foo.dto.*]"),
                "hide.attachments", List.of("hide: {attachments: [x]}", ""),
                "hide.parameters", List.of("hide: {parameters: [x]}", "")));
    narrowThenWide.put("hide.headers", List.of("hide: {headers: [x]}", ""));
    narrowThenWide.put("show.headers", List.of("", "show: {headers: [Cookie]}"));
    for (Policy.Entry entry : Policy.defaults().entries()) {
      String name = entry.setting().replaceFirst(".*?\\.", "");
      if (entry.setting().startsWith("limits.")) {
        narrowThenWide.put(
            entry.setting(),
            List.of("limits: {" + name + ": " + (Long.parseLong(entry.value()) - 1) + "}", ""));
      } else if (entry.setting().startsWith("allow.")) {
        narrowThenWide.putIfAbsent(
            entry.setting(), List.of("deny: {" + name + ": ['" + entry.value() + "']}", ""));
      }
      assertThat(narrowThenWide).containsKey(entry.setting());
    }
    String keys =
        Cli.run("policy", "show", Cli.write(folder, "odd.yaml", "version: 1\nzzzzzzzz: 1"))
            .expect(2)
            .err();
    assertThat(keys.substring(keys.indexOf("version")).strip().split("\\W+"))
        .contains("accessors")
        .allMatch(
            key ->
                key.matches("version|extends|description|deny|and|or")
                    || narrowThenWide.keySet().stream()
                        .anyMatch(setting -> setting.startsWith(key)));

    narrowThenWide.forEach(
        (setting, pair) -> {
          Path narrow = Cli.write(folder, "narrow.yaml", "version: 1\n" + pair.get(0));
          Path wide = Cli.write(folder, "wide.yaml", "version: 1\n" + pair.get(1));
          assertThat(Cli.run("policy", "diff", narrow, wide).expect(1).out())
              .startsWith("+ " + setting + ": ");
          // Either value of onFailure lets a rule do something that the other does not.
          boolean both = setting.equals("onFailure");
          assertThat(Cli.run("policy", "diff", wide, narrow).expect(both ? 1 : 0).out())
              .startsWith((both ? "+ " : "- ") + setting + ": ");
        });
  }

  @Test
  void sarifPointsAtALineFromTheRootOfTheRepository() throws IOException {
    Files.createDirectory(folder.resolve(".git"));
    Path rule =
        Cli.write(folder.resolve("rules"), "a.groovy", "def a = 1\n\ndef b = 'x\u200b'\ninvokers");

    assertThat(Cli.run("check", rule, "--format", "sarif").json().toString())
        .contains("\"uri\":\"rules/a.groovy\"},\"region\":{\"startLine\":3");
  }
}
