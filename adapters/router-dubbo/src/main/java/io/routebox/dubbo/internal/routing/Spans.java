package io.routebox.dubbo.internal.routing;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.routebox.Decision;
import io.routebox.document.Text;

/**
 * Says on a call's span which rules narrowed it, if Micrometer's Observation is on the class path.
 */
final class Spans {
  private static final boolean AVAILABLE = isAvailable();

  private Spans() {}

  private static boolean isAvailable() {
    try {
      return Observations.REGISTRY != null;
    } catch (LinkageError e) {
      return false;
    }
  }

  static void describe(Decision<?> decision) {
    if (AVAILABLE) {
      Observations.describe(decision);
    }
  }

  /** The only class that knows Micrometer, so that consumers without it work too. */
  private static final class Observations {
    /**
     * All registries share one current observation. With Dubbo's tracing on, that is the call's
     * own.
     */
    static final ObservationRegistry REGISTRY = ObservationRegistry.create();

    static void describe(Decision<?> decision) {
      Observation current = REGISTRY.getCurrentObservation();
      if (current != null && !current.isNoop()) {
        current.highCardinalityKeyValue(
            "routebox.rules", Text.shorten(String.join(", ", decision.narrowedBy()), 1000));
      }
    }
  }
}
