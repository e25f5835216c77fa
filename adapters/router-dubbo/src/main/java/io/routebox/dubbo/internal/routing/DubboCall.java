package io.routebox.dubbo.internal.routing;

import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.dubbo.rpc.Invocation;

/** An invocation as rules see it. */
record DubboCall(Invocation invocation) implements Call {
  /** A generic call is seen as the call that it stands for. */
  static Call of(Invocation invocation) {
    String name = invocation.getMethodName();
    if ("$invoke".equals(name) || "$invokeAsync".equals(name)) {
      Object[] parts = invocation.getArguments();
      if (parts != null && parts.length == 3 && parts[0] instanceof String method) {
        List<?> arguments = parts[2] instanceof Object[] given ? Arrays.asList(given) : List.of();
        Call plain = Call.of(method, arguments, attachmentsOf(invocation));
        return parts[1] instanceof String[] types
            ? new Generic(method, arguments, plain.attachments(), Arrays.asList(types))
            : plain;
      }
    }
    return new DubboCall(invocation);
  }

  private record Generic(
      String method, List<?> arguments, Map<String, ?> attachments, List<String> parameterTypes)
      implements Call {}

  @Override
  public String method() {
    return requireNonNullElse(invocation.getMethodName(), "");
  }

  @Override
  public List<?> arguments() {
    Object[] arguments = invocation.getArguments();
    return arguments == null ? List.of() : Arrays.asList(arguments);
  }

  /** Dubbo has copied those of {@code RpcContext} into the invocation by the time it routes. */
  @Override
  public Map<String, ?> attachments() {
    return attachmentsOf(invocation);
  }

  private static Map<String, ?> attachmentsOf(Invocation invocation) {
    return requireNonNullElse(invocation.getObjectAttachments(), Map.of());
  }

  @Override
  public List<String> parameterTypes() {
    Class<?>[] types = invocation.getParameterTypes();
    return types == null ? List.of() : Stream.of(types).map(Class::getName).toList();
  }
}
