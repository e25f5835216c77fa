package io.routebox.examples.tiny;

import io.routebox.testkit.EngineContract;
import io.routebox.testkit.Samples;

class TinyContractTest extends EngineContract {
  @Override
  protected String language() {
    return "tiny";
  }

  @Override
  protected Samples samples() {
    return Samples.read(TinyContractTest.class, "samples.yaml");
  }

  @Override
  protected String basePolicy() {
    return "languages: [tiny]";
  }
}
