package io.routebox.engine.groovy;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import groovy.lang.GroovyShell;
import io.routebox.Decision;
import io.routebox.engine.RuleError;
import io.routebox.testkit.Rig;
import io.routebox.testkit.Sample;
import io.routebox.testkit.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each layer with the other one off. */
final class GroovyLayersTest {
  private static final Samples SAMPLES = Samples.of("groovy");
  private static final Rig FIRST =
      Rig.of("groovy", sandbox -> new GroovyCompiler(sandbox, GroovyCompiler.Layers.FIRST));
  private static final Rig SECOND =
      Rig.of("groovy", sandbox -> new GroovyCompiler(sandbox, GroovyCompiler.Layers.SECOND));

  @TempDir Path folder;

  @AfterAll
  static void close() {
    FIRST.close();
    SECOND.close();
  }

  static List<String> escapes() {
    return SAMPLES.all(Sample.CREATE_FILE);
  }

  static Stream<String> escapesWithWrittenNames() {
    return escapes().stream().filter(script -> !script.contains(".\"${"));
  }

  @ParameterizedTest
  @MethodSource("escapesWithWrittenNames")
  void firstLayerRefusesWhatTheTextShows(String script) {
    assertFails(FIRST.route(script.replace("@FILE@", folder + "/canary")), RuleError.Kind.DENIED);
  }

  @ParameterizedTest
  @MethodSource("escapes")
  void secondLayerStopsEveryEscape(String script) {
    Decision<String> decision = SECOND.route(script.replace("@FILE@", folder + "/canary"));
    assertThat(folder).isEmptyDirectory();
    // Without the first layer, an annotation is inert, and its script may run.
    if (!script.startsWith("@")) {
      assertFails(decision, RuleError.Kind.DENIED, RuleError.Kind.SYNTAX);
    }
  }

  @Test
  void secondLayerRunsOrdinaryScripts() {
    assertKeeps(SECOND.route(SAMPLES.first(Sample.ZONE_BY_ATTACHMENT)), 1);
  }

  @Test
  void applicationsOwnGroovyIsUntouched() {
    assertKeeps(SECOND.route("[invokers[' 1 '.trim() as int]]"), 1);
    assertThat(new GroovyShell().evaluate("''.class.name + new File('" + folder + "').exists()"))
        .isEqualTo("java.lang.Stringtrue");
  }
}
