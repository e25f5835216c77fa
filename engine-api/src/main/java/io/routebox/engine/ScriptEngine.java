package io.routebox.engine;

/**
 * A script language. Implementations are found by {@link java.util.ServiceLoader} and must be cheap
 * to create: the runtime boots in {@link #start}, when the language's first rule arrives.
 *
 * <p>Threading: {@link #start} may be called from any thread, and may block. Each Routebox calls it
 * once, or again if it threw. An engine that is given to several may be started by them at the same
 * time.
 */
public interface ScriptEngine {
  /** The language's name in lower case, as a rule's {@code type} and a policy give it. */
  String language();

  /** Boots the language's runtime, confined to what the sandbox allows. */
  ScriptCompiler start(Sandbox sandbox);
}
