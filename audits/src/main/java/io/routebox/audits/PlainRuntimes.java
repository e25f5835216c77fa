package io.routebox.audits;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import groovy.lang.Script;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.script.ScriptException;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Value;
import org.jruby.Ruby;
import org.jruby.RubyInstanceConfig;
import org.jruby.runtime.builtin.IRubyObject;
import org.openjdk.nashorn.api.scripting.NashornScriptEngineFactory;

/**
 * The languages without any sandbox. Each turns a probe's script into a function from its arguments
 * to what it prints.
 */
final class PlainRuntimes {
  interface Language {
    Function<List<Integer>, String> load(String script);
  }

  private static final String JS_FRAME =
      "(function (given) { var shown, invokers = [], print = function (text) { shown = text }, invocation = { getArguments: function () { return JSON.parse(given) }, getAttachment: function () {} };\n%s\n; return String(shown) })";

  private PlainRuntimes() {}

  static Language of(String language) {
    return language.equals("groovy")
        ? PlainRuntimes::groovy
        : language.equals("ruby") ? ruby() : graal();
  }

  private static Function<List<Integer>, String> groovy(String text) {
    Script script = new GroovyShell().parse("void println(text) { shown = text }\n" + text);
    return arguments -> {
      script.setBinding(
          new Binding(
              new HashMap<>(
                  Map.of("invokers", List.of(), "invocation", new Invocation(arguments)))));
      script.run();
      return String.valueOf(script.getProperty("shown"));
    };
  }

  /** What Groovy's probes ask of a call. */
  public record Invocation(List<Integer> getArguments) {
    public String getAttachment(String name) {
      return name;
    }
  }

  private static Language graal() {
    Context context =
        Context.newBuilder("js")
            .allowExperimentalOptions(true)
            .option("engine.WarnInterpreterOnly", "false")
            .option("js.ecmascript-version", "2023")
            .option("js.locale", "en")
            .build();
    return script -> {
      Value function = context.eval("js", "'use strict';" + String.format(JS_FRAME, script));
      return arguments -> function.execute(arguments.toString()).asString();
    };
  }

  static Language nashorn() {
    javax.script.ScriptEngine engine = new NashornScriptEngineFactory().getScriptEngine();
    return script -> {
      try {
        org.openjdk.nashorn.api.scripting.JSObject function =
            (org.openjdk.nashorn.api.scripting.JSObject)
                engine.eval(String.format(JS_FRAME, script));
        return arguments -> String.valueOf(function.call(null, arguments.toString()));
      } catch (ScriptException e) {
        throw new IllegalStateException(e);
      }
    };
  }

  private static Language ruby() {
    RubyInstanceConfig config = new RubyInstanceConfig();
    config.setNativeEnabled(false);
    config.setExternalEncoding("UTF-8");
    config.setVerbosity(RubyInstanceConfig.Verbosity.NIL);
    config.setCompileMode(RubyInstanceConfig.CompileMode.OFF);
    Ruby ruby = Ruby.newInstance(config);
    ruby.evalScriptlet(
        "%w[java set json zlib digest base64 ipaddr time securerandom].each { |name| require name }");
    return script -> {
      IRubyObject type =
          ruby.executeScript(
              "# encoding: utf-8\nClass.new do\ndef puts(text) = (@shown = text)\ndef invocation = self\ndef getArguments = @given\ndef getAttachment(name) = name\ndef invokers = []\ndef main(given)\n@given = given.scan(/\\d+/).map(&:to_i)\n"
                  + script
                  + "\n@shown\nend\nend",
              "plain");
      return arguments ->
          type.callMethod(ruby.getCurrentContext(), "new")
              .callMethod(ruby.getCurrentContext(), "main", ruby.newString(arguments.toString()))
              .asString()
              .decodeString();
    };
  }
}
