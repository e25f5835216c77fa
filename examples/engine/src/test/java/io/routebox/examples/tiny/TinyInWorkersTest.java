package io.routebox.examples.tiny;

/** The engine runs in child JVMs without a change. */
final class TinyInWorkersTest extends TinyContractTest {
  @Override
  protected String basePolicy() {
    return super.basePolicy() + "\nisolation: process";
  }
}
