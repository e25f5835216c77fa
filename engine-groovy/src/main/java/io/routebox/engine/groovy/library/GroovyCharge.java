package io.routebox.engine.groovy.library;

import io.routebox.engine.internal.cost.Charge;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Weigher;

/** The words of Groovy's catalog beside the shared cost classes. */
public enum GroovyCharge implements Charge {
  /** A trial of the first argument as a regular expression over the receiver. */
  MATCHES;

  @Override
  public void pay(Weigher weigher, Operands call) {
    Regexes.trial((GroovyRun) weigher.state(), call.argument(0), call.self());
  }
}
