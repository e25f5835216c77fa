package io.routebox.engine.groovy;

import io.routebox.testkit.EngineContract;

class GroovyContractTest extends EngineContract {
  @Override
  protected String language() {
    return "groovy";
  }
}
