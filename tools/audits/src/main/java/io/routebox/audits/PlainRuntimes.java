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

  /** In the sandbox, Java's strings, arrays and unsorted collections come back as Ruby's. */
  private static final String AS_RUBY =
      """
    require 'java'
    Shown = Struct.new(:inspect)
    def as_ruby(v)
      case v
      when Hash then v.to_h { |key, item| [as_ruby(key), as_ruby(item)] }
      when Array, ArrayJavaProxy then v.to_a.map { |item| as_ruby(item) }
      when Set then v.to_set { |item| as_ruby(item) }
      when java.lang.String then v.to_s
      when java.util.SortedMap, java.util.SortedSet then Shown.new(v.toString)
      when java.util.Map then as_ruby(v.to_a.to_h)
      when java.util.Set then as_ruby(v.to_a).to_set
      when java.util.Collection then as_ruby(v.to_a)
      else v.is_a?(JavaProxy) ? Shown.new(v.toString) : v
      end
    end""";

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

  static Context graalContext() {
    return Context.newBuilder("js")
        .allowExperimentalOptions(true)
        .option("engine.WarnInterpreterOnly", "false")
        .option("js.ecmascript-version", "2023")
        .option("js.locale", "en")
        .build();
  }

  private static Language graal() {
    Context context = graalContext();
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

  static Ruby rubyRuntime() {
    RubyInstanceConfig config = new RubyInstanceConfig();
    config.setNativeEnabled(false);
    config.setExternalEncoding("UTF-8");
    config.setVerbosity(RubyInstanceConfig.Verbosity.NIL);
    config.setCompileMode(RubyInstanceConfig.CompileMode.OFF);
    config.setDisableDidYouMean(true);
    Ruby ruby = Ruby.newInstance(config);
    ruby.evalScriptlet(AS_RUBY);
    ruby.evalScriptlet(
        "%w[java set json zlib digest base64 ipaddr time securerandom].each { |name| require name }");
    return ruby;
  }

  private static Language ruby() {
    Ruby ruby = rubyRuntime();
    return script -> {
      IRubyObject type =
          ruby.executeScript(
              "# encoding: utf-8\nClass.new do\ndef puts(text) = (@shown = text)\ndef invocation = self\ndef getArguments = @given\ndef getAttachment(name) = name\ndef invokers = []\ndef main(given)\n@given = given.delete('[]').split(',').map(&:to_i)\n"
                  + script
                      .replace("show[result]", "show[as_ruby(result)]")
                      .replace("a.inspect", "as_ruby(a).inspect")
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
