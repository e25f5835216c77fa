package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Dependencies point one way. A module's class path, and so its imports, follow from its POM. */
final class ModulesTest {
  private static final Set<String> ENGINE = Set.of("engine-support");
  private static final Map<String, Set<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("documents", Set.of()),
          Map.entry("engine-api", Set.of("documents")),
          Map.entry("sandbox-policies", Set.of("documents", "engine-api")),
          Map.entry("engine-support", Set.of("engine-api")),
          Map.entry("engine-js", ENGINE),
          Map.entry("engine-groovy", ENGINE),
          Map.entry("engine-ruby", ENGINE),
          Map.entry("engine-worker", Set.of("engine-support", "sandbox-policies")),
          Map.entry("router", Set.of("engine-support", "sandbox-policies")),
          Map.entry("engine-testkit", Set.of("router")),
          Map.entry("metrics-micrometer", Set.of("router")),
          Map.entry(
              "routebox-spring-boot-starter",
              Set.of("router-dubbo", "metrics-micrometer", "dubbo provided")),
          Map.entry("router-dubbo", Set.of("router", "dubbo provided")));

  static Set<String> libraries() {
    return MAY_USE.keySet();
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void usesOnlyWhatIsBelowItAndIsInTheBom(String module) throws IOException {
    Stream<String> used =
        Pattern.compile(
                "<groupId>(?:io\\.routebox|org\\.apache\\.dubbo)</groupId>\\s*<artifactId>([\\w-]+)</artifactId>(?:\\s*<version>.*</version>)?(?:\\s*<scope>(\\w+)</scope>)?")
            .matcher(
                Files.readString(Path.of("..", module, "pom.xml"))
                    .replaceFirst("(?s)<build>.*", ""))
            .results()
            .filter(
                found ->
                    !"test".equals(found.group(2)) && !found.group(1).equals("routebox-parent"))
            .map(found -> found.group(1) + (found.group(2) == null ? "" : " " + found.group(2)));
    assertThat(used).containsExactlyInAnyOrderElementsOf(MAY_USE.get(module));
    assertThat(Files.readString(Path.of("../bom/pom.xml")))
        .contains("<artifactId>" + module + "</artifactId>");
  }
}
