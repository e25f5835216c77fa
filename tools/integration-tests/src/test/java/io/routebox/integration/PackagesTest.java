package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** References between packages point one way, as dependencies between modules do. */
final class PackagesTest {
  private static final Pattern TYPE =
      Pattern.compile("\\b(io\\.routebox(?:\\.[a-z]+)*)\\.([A-Z]\\w*)");

  /**
   * The router's API is one package. These of its classes stand above the internals, and its plain
   * values below.
   */
  private static final Set<String> FRONT =
      Set.of(
          "Routebox",
          "Router",
          "Decision",
          "DecisionListener",
          "DecisionReports",
          "Chains",
          "RulesInForce",
          "Routers");

  private static final Map<String, Set<String>> USES = new TreeMap<>();
  private static final Map<String, String> DESCRIPTIONS = new TreeMap<>();

  @BeforeAll
  static void readSources() throws IOException {
    for (String path : SourceTree.find(".*/src/main/java/.*\\.java")) {
      Matcher own = TYPE.matcher(path.replace("package-info", "Info").replace('/', '.'));
      assertThat(own.find()).as(path).isTrue();
      String text = SourceTree.read(path);
      if (path.endsWith("package-info.java")) {
        DESCRIPTIONS.put(own.group(1), text.replaceAll("\\s*\n \\*", ""));
        continue;
      }
      Set<String> used = USES.computeIfAbsent(layerOf(own), unused -> new TreeSet<>());
      TYPE.matcher(text).results().map(PackagesTest::layerOf).forEach(used::add);
      used.remove(layerOf(own));
    }
  }

  private static String layerOf(MatchResult type) {
    return type.group(1).equals("io.routebox") && FRONT.contains(type.group(2))
        ? "io.routebox (front)"
        : type.group(1);
  }

  @Test
  void noPackageLeadsBackToItself() {
    Map<String, Set<String>> left = new TreeMap<>(USES);
    assertThat(left).hasSizeGreaterThan(30);
    while (left.values().removeIf(used -> Collections.disjoint(used, left.keySet()))) {
      // Each round takes away the packages that use none of the rest.
    }
    assertThat(left).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"js", "groovy", "ruby"})
  void syntaxAndRuntimeKnowOnlyTheLibrary(String engine) {
    String root = "io.routebox.engine." + engine;
    for (String part : List.of("syntax", "runtime", "library")) {
      assertThat(USES.get(root + "." + part))
          .filteredOn(used -> used.startsWith(root))
          .isSubsetOf(root + ".library");
    }
  }

  @Test
  void packagesThatAreNoApiSaySo() {
    assertThat(USES.keySet())
        .filteredOn(name -> name.matches(".*\\.(internal.*|syntax|runtime|library)"))
        .isNotEmpty()
        .allSatisfy(
            name -> assertThat(DESCRIPTIONS.get(name)).as(name).containsIgnoringCase("no API"));
  }

  @Test
  void eachLibraryIsInTheBom() throws IOException {
    List<String> libraries =
        SourceTree.find(
            "(adapters/[^/]+|support/(?!bom)[^/]+|engine-[^/]+|router|sandbox-policies)/pom.xml");
    assertThat(libraries).hasSizeGreaterThan(10);
    for (String pom : libraries) {
      assertThat(SourceTree.read("support/bom/pom.xml"))
          .contains("<artifactId>" + Path.of(pom).getParent().getFileName() + "</artifactId>");
    }
  }
}
