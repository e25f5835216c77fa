package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import groovy.lang.GroovyShell;
import io.routebox.document.YamlNode;
import io.routebox.engine.View;
import io.routebox.policy.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.everit.json.schema.Schema;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class InitCommandTest {
  @TempDir Path folder;

  private String editorFile(String name) throws IOException {
    Cli.run("init", folder, "--editors").expect(0);
    return Files.readString(folder.resolve(".routebox").resolve(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void theWorkflowsCommandsPassAtOnce(String language) throws IOException {
    Cli.run("init", folder, "--language", language).expect(0);

    List<String> commands =
        Files.readAllLines(folder.resolve(".github/workflows/rules.yml")).stream()
            .filter(line -> line.contains("run: routebox "))
            .toList();
    assertThat(commands).hasSize(3);
    for (String command : commands) {
      Cli run =
          Cli.run(
                  Stream.of(command.replaceFirst(".*run: routebox ", "").split(" ", -1))
                      .map(
                          word ->
                              word.matches("\\.|\\w+\\.(yaml|txt)") ? folder.resolve(word) : word)
                      .toArray())
              .expect(0);
      assertThat(run.err() + run.out()).doesNotContain("warning:", "skipped", "may read anything");
    }
  }

  @Test
  void nothingIsOverwritten() throws IOException {
    Cli.write(folder, "cases.yaml", "mine");

    assertThat(Cli.run("init", folder).expect(2).err())
        .contains("cases.yaml", "nothing was written");
    assertThat(folder.resolve("cases.yaml")).hasContent("mine");
    assertThat(folder.resolve("routebox.yaml")).doesNotExist();
  }

  @Test
  void theEditorsKnowJustTheMembersOfTheViewsAndOfRouting() throws IOException {
    Set<String> real = new TreeSet<>();
    Stream.of(View.values())
        .forEach(
            view ->
                view.members()
                    .values()
                    .forEach(
                        member ->
                            Stream.of(member.name(), member.property())
                                .filter(Objects::nonNull)
                                .forEach(name -> real.add(view + "." + name))));
    Policy.defaults().entries().stream()
        .map(Policy.Entry::value)
        .filter(entry -> entry.startsWith("routing."))
        .forEach(entry -> real.add(entry.replace("routing.", "Routing.")));

    assertThat(
            Pattern.compile("(?s)interface (\\w+) \\{(.*?)\\n  }")
                .matcher(editorFile("routebox.d.ts"))
                .results()
                .flatMap(
                    type ->
                        Pattern.compile("(?m)^    (?:readonly )?(\\w+)")
                            .matcher(type.group(2))
                            .results()
                            .map(member -> type.group(1) + "." + member.group(1)))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(real);
    assertThat(editorFile("routebox.rbs"))
        .contains(
            "def available?: () -> bool",
            "def get_attachment: (String name) -> String? | ",
            "def compare_versions:");
    // The GDSL is a Groovy script, which runs here against stand-ins for the editor's own methods.
    Object declared =
        new GroovyShell()
            .evaluate(
                "names = []; def contributor(a, c) { c() }; def context(m) {}; def scriptScope() {}; def method(m) { names << m.name }; def property(m) { names << m.name }\n"
                    + editorFile("routebox.gdsl")
                    + "\nnames");
    assertThat(((List<?>) declared).stream().map(String::valueOf))
        .containsAll(View.BINDINGS)
        .containsAll(real.stream().map(name -> name.replaceFirst(".*\\.", "")).toList());
  }

  /** A reader lists its keys when it meets one that it does not know. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      manifest |                                               | ODD
      manifest | rules.items                                   | rules: [{ODD}]
      policy   |                                               | ODD
      policy   | limits                                        | limits: {ODD}
      policy   | hide                                          | hide: {ODD}
      policy   | show                                          | show: {ODD}
      cases    |                                               | ODD
      cases    | cases.items                                   | cases: [{ODD}]
      cases    | cases.items call                              | cases: [{call: {ODD}}]
      cases    | cases.items expectShare                       | cases: [{expectShare: {to: [], ODD}}]
      """)
  void eachSchemaHasJustTheKeysOfItsReader(String kind, String path, String text)
      throws IOException {
    JSONObject part = new JSONObject(editorFile(kind + ".schema.json"));
    for (String step : path == null ? new String[0] : path.split(" ", -1)) {
      part = part.getJSONObject("properties").getJSONObject(step.replace(".items", ""));
      part = step.endsWith(".items") ? part.getJSONObject("items") : part;
    }
    String body =
        (kind.equals("cases") ? "consumer: c://h/S\nproviders: []\nrules: []\n" : "version: 1\n")
            + text.replace("ODD", "zzzzzzzz: 1");
    Path file = Cli.write(folder, kind.equals("manifest") ? "routebox.yaml" : "file.yaml", body);
    String error =
        (kind.equals("policy")
                ? Cli.run("policy", "show", file)
                : Cli.run(kind.equals("cases") ? "test" : "check", file))
            .expect(2)
            .err();

    assertThat(
            error
                .substring(error.indexOf("zzzzzzzz"))
                .replaceFirst(".* are ", "")
                .strip()
                .split(", ", -1))
        .containsExactlyInAnyOrderElementsOf(part.getJSONObject("properties").keySet());
  }

  @Test
  void theExamplesAreValidByTheSchemas() throws IOException {
    Cli.run("init", folder).expect(0);
    Map<String, Schema> schemas = new HashMap<>();
    for (String name : List.of("manifest", "policy", "cases")) {
      schemas.put(
          name.replace("manifest", "routebox") + ".yaml",
          SchemaLoader.load(new JSONObject(editorFile(name + ".schema.json"))));
    }
    try (Stream<Path> cookbook = Files.walk(Path.of("../examples/cookbook"));
        Stream<Path> own = Files.list(folder)) {
      assertThat(
              Stream.concat(cookbook, own)
                  .filter(file -> schemas.containsKey(file.getFileName().toString())))
          .hasSizeGreaterThan(24)
          .allSatisfy(
              file ->
                  schemas
                      .get(file.getFileName().toString())
                      .validate(
                          new JSONObject(
                              (Map<?, ?>) YamlNode.parse("", Files.readString(file)).value())));
    }
    assertThatThrownBy(
            () ->
                schemas
                    .get("policy.yaml")
                    .validate(new JSONObject("{version: 1, isolation: confind}")))
        .isInstanceOf(ValidationException.class);
  }
}
