package io.routebox.examples;

/** The consumer's copy of the demo's service. */
public interface Greeter {
  /** Answers with the name of the provider that got the call. */
  String greet(int user);
}
