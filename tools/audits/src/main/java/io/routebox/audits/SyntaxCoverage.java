package io.routebox.audits;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells which kinds of syntax some programs lack, by watching what an engine looks up in its
 * allowlist.
 */
final class SyntaxCoverage {
  private SyntaxCoverage() {}

  @SuppressWarnings("serial") // Never serialized.
  static Set<String> missing(String language, Stream<String> programs) {
    Set<String> missing = new TreeSet<>();
    try (PolicySandbox policy =
        new PolicySandbox(Policy.parse("audit", "version: 1\nlimits: {compileMillis: 60000}"))) {
      Map<String, String> watched =
          new HashMap<>(policy.allowed(language)) {
            @Override
            public boolean containsKey(@Nullable Object entry) {
              missing.remove(entry);
              return super.containsKey(entry);
            }
          };
      Sandbox sandbox =
          (Sandbox)
              Proxy.newProxyInstance(
                  Sandbox.class.getClassLoader(),
                  new Class<?>[] {Sandbox.class},
                  (self, method, given) -> {
                    try {
                      return method.getName().equals("allowed") && given[0].equals(language)
                          ? watched
                          : method.invoke(policy, given);
                    } catch (InvocationTargetException e) {
                      throw requireNonNull(e.getCause());
                    }
                  });
      try (ScriptCompiler compiler = Bench.engineOf(language).start(sandbox)) {
        watched.keySet().stream()
            .filter(entry -> entry.startsWith("syntax."))
            .forEach(missing::add);
        // Groovy makes this of a static import only after the syntax has been checked.
        missing.remove("syntax.StaticMethodCallExpression");
        programs
            .takeWhile(program -> !missing.isEmpty())
            .forEach(program -> compile(compiler, program));
      }
    }
    return missing;
  }

  private static void compile(ScriptCompiler compiler, String program) {
    try {
      compiler.compile(program);
    } catch (RuleException e) {
      // That program's own audit reports it.
    }
  }
}
