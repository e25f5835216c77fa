package io.routebox.engine.internal.library;

import io.routebox.engine.Candidates;
import io.routebox.engine.Run;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/** Runs code against the library under a real meter, without any engine. */
public final class LibraryRuns {
  private LibraryRuns() {}

  /** {@code policy} has the lines of a policy after its version. */
  public static <T> T under(String policy, Function<JavaRun, T> code) {
    List<T> result = new ArrayList<>();
    try (PolicySandbox sandbox = new PolicySandbox(Policy.parse("test", "version: 1\n" + policy))) {
      ServiceUrl url = ServiceUrl.parse("dubbo://10.0.0.1:1/S");
      Run run =
          new Run(
              sandbox, Candidates.of(url, List.of(url)), read -> 1_700_000_000_000L, line -> {});
      JavaLibrary library = new JavaLibrary(sandbox, "groovy", kind -> kind.getSimpleName() + ".");
      run.metered(
          () -> {},
          () -> {
            try (JavaRun state = new JavaRun(run, library)) {
              result.add(code.apply(state));
            }
            return new BitSet();
          });
    }
    return result.get(0);
  }

  /** A list of two references to one list, so many levels deep. */
  public static List<?> shared(int depth) {
    List<?> inner = depth == 0 ? List.of(1) : shared(depth - 1);
    return List.of(inner, inner);
  }
}
