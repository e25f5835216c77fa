package io.routebox.testkit;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.routebox.document.Text;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestInstance;

/** What the parts of {@link EngineContract} share. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ContractBase {
  private @Nullable Rig shared;

  /** The engine's language, as a rule's {@code type}. */
  protected abstract String language();

  /** The scripts to test with. */
  protected Samples samples() {
    return Samples.of(language());
  }

  /** Lines for every policy in the tests, such as {@code languages} or {@code isolation}. */
  protected String basePolicy() {
    return "";
  }

  /** A rig under the default policy, shared by the tests. */
  protected final Rig rig() {
    if (shared == null) {
      shared = rigUnder("");
    }
    return shared;
  }

  /** A new rig under a policy with these lines added. */
  protected final Rig rigUnder(String policy) {
    return new Rig(language(), Rig.under(basePolicy() + "\n" + policy));
  }

  /** One test for each script of a sample. */
  protected final Stream<DynamicTest> each(
      Sample sample, org.junit.jupiter.api.function.ThrowingConsumer<String> test) {
    return samples().all(sample).stream()
        .map(
            script ->
                dynamicTest(
                    Text.shorten(Text.printable(script), 150),
                    () -> {
                      try {
                        test.accept(script);
                      } catch (AssertionError e) {
                        throw new AssertionError(
                            Text.shorten(Text.printable(script), 150)
                                + " -> "
                                + String.valueOf(e.getMessage()).replaceAll("\\s+", " "),
                            e);
                      }
                    }));
  }

  @AfterAll
  void closeRig() {
    if (shared != null) {
      shared.close();
    }
  }
}
