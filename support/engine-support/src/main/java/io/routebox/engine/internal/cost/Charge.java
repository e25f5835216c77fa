package io.routebox.engine.internal.cost;

/** One word of a {@link Price}: something that a call pays, or has to pass, before it works. */
public interface Charge {
  void pay(Weigher weigher, Operands call);
}
