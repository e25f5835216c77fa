package io.routebox.audits;

import com.google.gson.GsonBuilder;
import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import groovy.lang.Script;
import io.routebox.Call;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Value;
import org.jruby.Ruby;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/**
 * Whole rules on the languages' own runtimes, with numbers for providers. Nothing of Routebox's
 * takes part.
 */
final class PlainRules {
  static final int PROVIDERS = 11;

  /**
   * Turns a script into a function from a call to the numbers that it selects, as a list's text.
   */
  interface Language {
    Function<Call, String> load(String script);
  }

  /** The members of Java's strings that the programs use are written out. */
  private static final String JAVASCRIPT =
      """
      String.prototype.hashCode = function () { return this.split('').reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0) };
      String.prototype.equals = function (other) { return String(this) === other };
      (function (script, json) {
        const call = JSON.parse(json), invokers = Array.from({ length: call.providers }, (_, i) => i);
        const invocation = {
          arguments: call.arguments, getArguments: () => call.arguments, getMethodName: () => call.method,
          getAttachment: (name, ...other) => other.length > 0 && !call.texts[name] ? other[0] ?? null : call.texts[name] ?? null,
        };
        const JavaImporter = function () {}, java = { util: {} };
        return '[' + new Function('invokers', 'invocation', 'JavaImporter', 'java', script)(invokers, invocation, JavaImporter, java).join(', ') + ']';
      })""";

  private static final String RUBY =
      """
      class String
        def hashCode = to_java.hashCode
      end
      class Frame
        def initialize(json) = @call = JSON.parse(json)
        def invokers = (0...@call['providers']).to_a
        def invocation = self
        def arguments = @call['arguments']
        def method_name = @call['method']
        def get_attachment(name, *other) = other.empty? || !@call['texts'][name].to_s.empty? ? @call['texts'][name]&.dup : other[0]
      end""";

  private PlainRules() {}

  static Language of(String language) {
    return language.equals("groovy")
        ? PlainRules::groovy
        : language.equals("ruby") ? ruby() : javascript();
  }

  /** Whether a call is outside the differences that docs/scripts.md lists. */
  static boolean canJudge(String language, Call call) {
    List<Object> values = new ArrayList<>(((Map<?, ?>) call.arguments().get(1)).values());
    values.add(call.arguments().get(0));
    values.addAll(call.attachments().values());
    return values.stream()
        .noneMatch(
            value ->
                value instanceof Collection
                    || value instanceof Map
                    || (language.equals("javascript")
                        && String.valueOf(value).matches("-?\\d{16,}")));
  }

  /**
   * Whether a failure is no verdict: a number here has no members of Java's, the sandbox may take
   * the nearest overload, and JRuby loses a named group in a for loop.
   */
  static boolean isOwnFault(String outcome) {
    return outcome.matches(
        ".*((equals|hashCode) is not a function|Could not find matching constructor|undefined method .hashCode|java.lang.ArrayIndexOutOfBoundsException: Index \\d+ out of bounds for length 0).*");
  }

  /** An attachment that is a number reads as its text. */
  private static Map<String, String> textsOf(Call call) {
    Map<String, String> texts = new HashMap<>();
    call.attachments().forEach((name, value) -> texts.put(name, value.toString()));
    return texts;
  }

  private static String json(Call call) {
    return new GsonBuilder()
        .serializeNulls()
        .create()
        .toJson(
            Map.of(
                "providers",
                PROVIDERS,
                "method",
                call.method(),
                "arguments",
                call.arguments(),
                "texts",
                textsOf(call)));
  }

  /** What Groovy's programs ask of a call. */
  public record Invocation(Call call) {
    public String getMethodName() {
      return call.method();
    }

    public Object[] getArguments() {
      return call.arguments().toArray();
    }

    public Map<String, Object> getAttachments() {
      return new HashMap<>(call.attachments());
    }

    public @Nullable String getAttachment(String name) {
      return textsOf(call).get(name);
    }

    public @Nullable String getAttachment(String name, @Nullable String other) {
      return textsOf(call).getOrDefault(name, "").isEmpty() ? other : getAttachment(name);
    }
  }

  private static Function<Call, String> groovy(String text) {
    Class<? extends Script> type = new GroovyShell().parse(text).getClass();
    return call -> {
      Map<String, Object> bindings =
          new HashMap<>(
              Map.of(
                  "invokers",
                  new ArrayList<>(IntStream.range(0, PROVIDERS).boxed().toList()),
                  "invocation",
                  new Invocation(call)));
      return String.valueOf(
          org.codehaus.groovy.runtime.InvokerHelper.createScript(type, new Binding(bindings))
              .run());
    };
  }

  private static Language javascript() {
    Context context = PlainRuntimes.graalContext();
    Value frame = context.eval("js", JAVASCRIPT);
    return script -> call -> frame.execute(script, json(call)).asString();
  }

  /** A script's methods go into a class of its own, and its constants into the run's. */
  private static Language ruby() {
    Ruby ruby = PlainRuntimes.rubyRuntime();
    ruby.evalScriptlet(RUBY);
    IRubyObject frame =
        ruby.evalScriptlet("->(script, json) { Frame.new(json).instance_eval(script).inspect }");
    return script ->
        call ->
            frame
                .callMethod(
                    ruby.getCurrentContext(),
                    "call",
                    new IRubyObject[] {
                      org.jruby.RubyString.newUnicodeString(ruby, script),
                      org.jruby.RubyString.newUnicodeString(ruby, json(call))
                    })
                .asJavaString();
  }
}
