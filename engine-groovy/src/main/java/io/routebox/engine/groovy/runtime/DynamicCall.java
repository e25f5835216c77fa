package io.routebox.engine.groovy.runtime;

import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Action;
import io.routebox.engine.groovy.library.Casts;
import io.routebox.engine.groovy.library.GroovyRun;
import io.routebox.engine.groovy.library.ScriptValues;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * A call site with an inline cache: it remembers how the call was resolved for the last classes
 * that it saw.
 */
final class DynamicCall {
  private static final int SAFE_NAVIGATION = 1;
  private static final int SPREAD_ARGUMENTS = 16;
  private static final MethodHandle CALL =
      find("call", MethodType.methodType(Object.class, Object.class, Object[].class));
  private static final MethodHandle READ =
      find("read", MethodType.methodType(Object.class, Object.class));
  private static final MethodHandle CAST =
      find("cast", MethodType.methodType(Object.class, Object.class));

  /**
   * The receiver's key in the cache. Each constant of {@code View} is a key of its own, since they
   * share a class.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read on every call.
  private record Seen(Object kind, Class<?>[] arguments, Action action) {}

  private final String name;
  private final int flags;
  private final Class<?> resultType;
  private @Nullable Seen seen;

  private DynamicCall(String name, int flags, Class<?> resultType) {
    this.name = name;
    this.flags = flags;
    this.resultType = resultType;
  }

  static MethodHandle handle(String kind, MethodType type, String name, int flags) {
    DynamicCall site =
        new DynamicCall(kind.equals("init") ? "new" : name, flags, type.returnType());
    return switch (kind) {
      case "invoke", "init" ->
          CALL.bindTo(site).asCollector(Object[].class, type.parameterCount() - 1).asType(type);
      case "getProperty" -> READ.bindTo(site).asType(type);
      case "cast" -> CAST.bindTo(site).asType(type);
      default -> throw GroovyRun.current().deny("a dynamic " + kind);
    };
  }

  private static MethodHandle find(String name, MethodType type) {
    try {
      return MethodHandles.lookup().findVirtual(DynamicCall.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  @Nullable Object call(@Nullable Object receiver, Object[] given) {
    if (receiver == null && (flags & SAFE_NAVIGATION) != 0) {
      return null;
    }
    Object[] arguments = (flags & SPREAD_ARGUMENTS) != 0 ? (Object[]) given[0] : given;
    GroovyRun state = GroovyRun.current();
    Seen last = seen;
    Object kind = kindOf(receiver);
    if (last == null
        || last.kind() != kind
        || !ScriptValues.haveClasses(arguments, last.arguments())) {
      last =
          new Seen(
              kind,
              ScriptValues.classesOf(arguments),
              Gate.written(state, receiver, name, arguments));
      seen = last;
    }
    return last.action().apply(state, receiver, arguments);
  }

  @Nullable Object read(@Nullable Object receiver) {
    if (receiver == null && (flags & SAFE_NAVIGATION) != 0) {
      return null;
    }
    GroovyRun state = GroovyRun.current();
    Seen last = seen;
    Object kind = kindOf(receiver);
    if (last == null || last.kind() != kind) {
      last = new Seen(kind, new Class<?>[0], Gate.reader(state, receiver, name));
      seen = last;
    }
    return last.action().apply(state, receiver, Gate.NO_ARGUMENTS);
  }

  @Nullable Object cast(@Nullable Object value) {
    return resultType == boolean.class
        ? (Object) Casts.isTrue(value)
        : resultType.isInstance(value)
            ? value
            : Casts.cast(GroovyRun.current(), value, resultType, false);
  }

  private static Object kindOf(@Nullable Object receiver) {
    return receiver == null
        ? Void.class
        : receiver instanceof View
            ? receiver
            : receiver instanceof Class<?> type ? STATICS.get(type) : receiver.getClass();
  }

  /** A separate cache key for a class as the receiver of a static call. */
  private static final ClassValue<Object> STATICS =
      new ClassValue<>() {
        @Override
        protected Object computeValue(Class<?> type) {
          return new Object();
        }
      };
}
