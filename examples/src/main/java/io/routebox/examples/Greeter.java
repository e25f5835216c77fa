package io.routebox.examples;

/** The demo's service. */
public interface Greeter {
  /** Answers with the name of the provider that got the call. */
  String greet(int user);
}
