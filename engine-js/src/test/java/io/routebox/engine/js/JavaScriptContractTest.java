package io.routebox.engine.js;

import io.routebox.testkit.EngineContract;

class JavaScriptContractTest extends EngineContract {
  @Override
  protected String language() {
    return "javascript";
  }
}
