package io.routebox.worker;

import io.routebox.testkit.EngineContract;
import org.junit.jupiter.api.Nested;

/** The contract, unchanged, with every script in a child JVM. */
final class ProcessContractTest {
  abstract static class InWorkers extends EngineContract {
    @Override
    protected String basePolicy() {
      return "isolation: process";
    }
  }

  @Nested
  final class JavaScript extends InWorkers {
    @Override
    protected String language() {
      return "javascript";
    }
  }

  @Nested
  final class Groovy extends InWorkers {
    @Override
    protected String language() {
      return "groovy";
    }
  }

  @Nested
  final class Ruby extends InWorkers {
    @Override
    protected String language() {
      return "ruby";
    }
  }
}
