package io.routebox.examples;

/** The demo's second service. */
public interface Cashier {
  /** Answers with the name of the provider that got the call. */
  String charge(int user);
}
