package io.routebox.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The objects that scripts see, with their members under Dubbo's names. Each engine binds this one
 * table to its language, so the three dialects cannot drift apart.
 */
public enum View {
  /** A {@link Provider}. */
  INVOKER("Invoker"),
  /** A {@link ServiceUrl}. Its members read nothing of the call, so their results may be kept. */
  URL("URL"),
  /** The call. This constant itself is the object that scripts hold. */
  INVOCATION("Invocation"),
  /** Dubbo's {@code RpcContext}. This constant itself is the object that scripts hold. */
  CONTEXT("RpcContext");

  /** The names that every script sees, in the order in which {@code route} receives them. */
  public static final List<String> BINDINGS = List.of("invokers", "invocation", "context", "url");

  private final String typeName;

  View(String typeName) {
    this.typeName = typeName;
  }

  /** The view that an object is, if any. */
  public static @Nullable View of(@Nullable Object value) {
    return value instanceof Provider
        ? INVOKER
        : value instanceof ServiceUrl ? URL : value instanceof View view ? view : null;
  }

  /**
   * What a lone {@code route} function receives: a parameter that has one of the {@link #BINDINGS}
   * as its name gets that; any other gets the one at its position.
   */
  public static List<String> bind(List<String> parameters) {
    List<String> bound = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      if (BINDINGS.contains(parameters.get(i))) {
        bound.add(parameters.get(i));
      } else if (i < BINDINGS.size()) {
        bound.add(BINDINGS.get(i));
      }
    }
    return bound;
  }

  /** The members by method name, allowed or not. */
  public Map<String, ViewMember> members() {
    return ViewMembers.of(this);
  }

  /** The name of the Dubbo type that this view stands for. */
  @Override
  public String toString() {
    return typeName;
  }
}
