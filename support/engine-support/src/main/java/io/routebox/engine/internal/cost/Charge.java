package io.routebox.engine.internal.cost;

/** One word of a {@link Price}: a charge or a check that comes before a built-in's work. */
public interface Charge {
  void pay(Weigher weigher, Operands call);
}
