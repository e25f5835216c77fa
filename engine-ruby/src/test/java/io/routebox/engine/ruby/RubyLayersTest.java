package io.routebox.engine.ruby;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.Analysis;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleError;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.NativeMethod;
import io.routebox.engine.ruby.runtime.Interpreter;
import io.routebox.engine.ruby.runtime.RubyRule;
import io.routebox.testkit.Rig;
import io.routebox.testkit.Sample;
import io.routebox.testkit.Samples;
import java.nio.file.Path;
import java.util.List;
import org.jruby.ParseResult;
import org.jruby.RubyClass;
import org.jruby.runtime.Visibility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each layer with the other one off. */
final class RubyLayersTest {
  private static final Samples SAMPLES = Samples.of("ruby");
  private static final Rig FIRST =
      Rig.of("ruby", sandbox -> new RubyCompiler(sandbox, new Interpreter(sandbox, false)));
  private static final Rig SECOND = Rig.of("ruby", RubyLayersTest::unchecked);

  @TempDir Path folder;

  /** Hands a script to the stripped runtime as it stands, as top-level code. */
  private static ScriptCompiler unchecked(Sandbox sandbox) {
    Interpreter interpreter = new Interpreter(sandbox, true);
    RubyClass script = interpreter.define("def " + Language.MAIN + "() __source end");
    return new ScriptCompiler() {
      @Override
      public CompiledRule compile(String source) {
        ParseResult parsed = interpreter.parse(source);
        script.addMethodInternal(
            "__source",
            new NativeMethod(
                script,
                "__source",
                Visibility.PUBLIC,
                null,
                (state, self, arguments, block) ->
                    interpreter.ruby().runInterpreter(state.context(), parsed, self)));
        return new RubyRule(
            interpreter, script, Plan.Lifted.none(), Analysis.UNKNOWN, new Positions(source));
      }

      @Override
      public void close() {
        interpreter.close();
      }
    };
  }

  @AfterAll
  static void close() {
    FIRST.close();
    SECOND.close();
  }

  static List<String> escapes() {
    return SAMPLES.all(Sample.CREATE_FILE);
  }

  @ParameterizedTest
  @MethodSource("escapes")
  void firstLayerStopsEveryEscape(String script) {
    assertFails(FIRST.route(script.replace("@FILE@", folder + "/canary")), RuleError.Kind.DENIED);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @MethodSource("escapes")
  void secondLayerStopsEveryEscape(String script) {
    assertFails(
        SECOND.route(script.replace("@FILE@", folder + "/canary")),
        RuleError.Kind.DENIED,
        RuleError.Kind.FAILED);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void eachLayerRunsOrdinaryScripts() {
    assertKeeps(FIRST.route(SAMPLES.first(Sample.ZONE_BY_ATTACHMENT)), 1);
    assertKeeps(SECOND.route(SAMPLES.first(Sample.ZONE_BY_ATTACHMENT)), 1);
    assertThat(assertFails(SECOND.route("File.exist?('.')"), RuleError.Kind.DENIED).message())
        .contains("File.exist?");
  }
}
