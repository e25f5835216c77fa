package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cases.internal.Inputs;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

final class PastedFilesTest {
  private static final Path GIVEN = Path.of("src/test/resources/cases/registry");
  private static final String A = "dubbo://10.0.0.1:1/Shop?methods=a,b&zone=east";
  private static final String B = "dubbo://[::2]:1/Shop?docs=http://a,http://b&zone=west";
  private static final String ONE =
      "route://0.0.0.0/Shop?category=routers&dynamic=false&name=null&rule=%3D%3E+zone+%3D+east";
  private static final String TWO =
      "script://0.0.0.0/Shop?category=routers&dynamic=false&rule=invokers&force=true";

  @TempDir Path folder;

  /** Two items in each of the ways in which people paste them. */
  static Stream<String> layouts() {
    return Stream.of(
        "%s\n%s",
        "%s,%s",
        "%s, %s,",
        "%s;%s;",
        "%s %s",
        "%s\t%s",
        "%s | %s",
        "%s，%s",
        "[%s, %s]",
        "[%s,\n %s]",
        "- %s\n- %s",
        "* %s\n* '%s'",
        "%s   # rack 1\n%s, # rack 2",
        "[\"%s\",\"%s\"]",
        "[\n  \"%s\",\n  \"%s\"\n]",
        "[zk: localhost:2181(CONNECTED) 0] ls /dubbo/Shop/x\n[%s, %s]",
        "12:00 INFO [DUBBO] Notify urls for subscribe url consumer://10.0.0.9/Shop?a=b, urls: [%s, empty://10.0.0.9/Shop?category=x, %s], dubbo version: 2.7.8, current host: 10.0.0.9");
  }

  private Stream<Path> pasted(String layout, String first, String second) {
    return Stream.of(
        Cli.write(folder, "plain.txt", layout.formatted(first, second)),
        Cli.write(
            folder,
            "encoded.txt",
            layout.formatted(URLEncoder.encode(first, UTF_8), URLEncoder.encode(second, UTF_8))));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void everyLayoutGivesTheCleanList(String layout) {
    pasted(layout, A, B)
        .forEach(
            file ->
                assertThat(Inputs.providers(file))
                    .containsExactly(ServiceUrl.parse(A), ServiceUrl.parse(B)));
    pasted(layout, ONE, TWO)
        .forEach(
            file ->
                assertThat(RuleFiles.read(file)).containsExactly(Rule.parse(ONE), Rule.parse(TWO)));
    assertThat(Inputs.providers(Cli.write(folder, "bare.txt", layout.formatted("[::2]:1", "h:2"))))
        .extracting(ServiceUrl::address)
        .containsExactly("[::2]:1", "h:2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"semi", "trailing-comment", "yamllist", "zk-nobrackets", "comma-line", "zk-lines"})
  void listsFromOperators(String name) {
    assertThat(Inputs.providers(GIVEN.resolve("typed/" + name + ".txt")))
        .extracting(url -> url.parameter("zone"))
        .containsExactly("east", "west", "east");
  }

  @Test
  void textOfARuleIsLeftAlone() {
    String script = "script://0.0.0.0/Shop?type=ruby&rule=x = ['a', 'http://b'] # c";
    assertThat(
            RuleFiles.read(
                Cli.write(
                    folder,
                    "a.rules",
                    "- => color = #fff, #000 # note\n=> a = b # note\n" + script)))
        .extracting(Rule::text)
        .containsExactly("=> color = #fff, #000", "=> a = b", "x = ['a', 'http://b'] # c");
  }

  @ParameterizedTest
  @CsvSource({"tag, tag rules", "affinity, affinity rules", "v31, v3.1 condition rules"})
  void rulesThatDubboRunsAreNamed(String file, String kind) {
    Path rule = GIVEN.resolve("rules/" + file + ".yaml");
    assertThat(Cli.run("check", rule).expect(0).out()).contains("Dubbo runs " + kind, "0 errors");
    assertThat(
            Cli.run(
                    "route",
                    "--rules",
                    rule,
                    "--providers",
                    GIVEN.resolve("typed/hostport.txt"),
                    "--consumer",
                    "consumer://h/org.example.Stock")
                .expect(0)
                .out())
        .contains("skipped", "Dubbo runs " + kind, "selected 2 of 2");
    assertThat(
            Cli.run("rules", "publish", rule, "--dry-run", "--registry", "zookeeper://127.0.0.1:1")
                .expect(2)
                .err())
        .contains("Dubbo runs " + kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"172.22.3.0/24", "10.0/8", "2001:db8::/32"})
  void cidrGetsAWarning(String range) {
    assertThat(
            Cli.run("check", Cli.write(folder, "a.rules", "=> host != " + range)).expect(0).out())
        .contains("CIDR", "1 warning");
  }

  @Test
  void folderAccountsForEveryFile(@TempDir Path elsewhere) throws IOException {
    Cli.write(folder, "a.json", "{\"key\": \"shop\", \"script\": \"invokers\"}");
    Cli.write(folder, "b.json", "[\"" + ONE + "\"]");
    Cli.write(folder, "shop.script-router", "script: invokers");
    Cli.write(folder, "com.foo.Shop::.condition-router", "conditions: ['=> a = b']");
    Cli.write(elsewhere, "linked.js", "eval('1')");
    Files.createSymbolicLink(folder.resolve("link"), elsewhere);
    Files.createSymbolicLink(folder.resolve("loop"), folder);
    Files.createSymbolicLink(folder.resolve("same.json"), folder.resolve("a.json"));
    Files.createSymbolicLink(folder.resolve("dangling"), folder.resolve("gone"));
    List<String> others = List.of("rule.js.bak", ".hidden.js", "package.json", "providers.txt");
    others.forEach(name -> Cli.write(folder, name, name.endsWith("txt") ? A : "{\"name\": 1}"));
    Cli check = Cli.run("check", folder).expect(1);
    assertThat(check.out())
        .contains("5 rules: 1 error", "linked.js", "application shop", "for        com.foo.Shop");
    assertThat(check.err()).contains(others).contains("loop", "same.json", "dangling");
  }
}
