package io.routebox.engine.ruby;

import io.routebox.testkit.EngineContract;

final class RubyContractTest extends EngineContract {
  @Override
  protected String language() {
    return "ruby";
  }
}
