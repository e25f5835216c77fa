package io.routebox.internal.decide;

import io.routebox.Call;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.List;
import java.util.Map;

/**
 * A dummy call with only a method name, on which a {@code runtime=false} rule is run in advance. It
 * makes nothing up: a rule that reads anything else is left for the real call.
 *
 * @param method empty when the service's methods are unknown
 */
record CallAhead(String method) implements Call {
  static RuleException needsRealCall() {
    return RuleException.passing(RuleError.Kind.FAILED, "the rule needs a real call");
  }

  boolean knows(Read read) {
    return read.kind() == Read.Kind.METHOD && !method.isEmpty();
  }

  @Override
  public List<?> arguments() {
    throw needsRealCall();
  }

  @Override
  public Map<String, ?> attachments() {
    throw needsRealCall();
  }
}
