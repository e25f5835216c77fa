package io.routebox.worker;

import io.routebox.testkit.EngineContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/**
 * The contract, unchanged, with every script in a child JVM, confined where that can be had.
 * Workers know no language, so to keep the build short, Groovy and Ruby run only with {@code
 * -DallLanguages}.
 */
@Tag("long")
final class ProcessContractTest {
  abstract static class InWorkers extends EngineContract {
    @Override
    protected String basePolicy() {
      return "isolation: "
          + (org.junit.jupiter.api.condition.OS.LINUX.isCurrentOs() ? "confined" : "process");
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
  @org.junit.jupiter.api.condition.EnabledIfSystemProperty(named = "allLanguages", matches = "true")
  final class Groovy extends InWorkers {
    @Override
    protected String language() {
      return "groovy";
    }
  }

  @Nested
  @org.junit.jupiter.api.condition.EnabledIfSystemProperty(named = "allLanguages", matches = "true")
  final class Ruby extends InWorkers {
    @Override
    protected String language() {
      return "ruby";
    }
  }
}
