package io.routebox.engine.groovy.syntax;

import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.View;
import io.routebox.engine.internal.library.JavaKinds;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.control.ClassNodeResolver;
import org.codehaus.groovy.control.CompilationUnit;
import org.jspecify.annotations.Nullable;

/**
 * Finds the classes that a script names: Dubbo's stand for the views, and the JDK's are found so
 * that a denial can name them. It initializes none, and finds neither source files nor the
 * application.
 */
final class TypeResolver extends ClassNodeResolver {
  private static final Map<String, Class<?>> VIEWS =
      Map.of(
          "rpc.Invoker",
          Provider.class,
          "common.URL",
          ServiceUrl.class,
          "rpc.Invocation",
          View.class,
          "rpc.RpcInvocation",
          View.class,
          "rpc.RpcContext",
          View.class);
  private static final Pattern DUBBO =
      Pattern.compile("(?:org\\.apache|com\\.alibaba)\\.dubbo\\.(.*)");

  private final Runnable checkBudget;

  TypeResolver(Runnable checkBudget) {
    this.checkBudget = checkBudget;
  }

  @Override
  public @Nullable LookupResult findClassNode(String name, CompilationUnit unit) {
    checkBudget.run();
    Class<?> type = find(name);
    return type == null ? null : new LookupResult(null, ClassHelper.make(type));
  }

  private static @Nullable Class<?> find(String name) {
    Class<?> shim =
        FieldDeclarations.isItsName(name)
            ? Object.class
            : name.equals("routing") ? null : JavaKinds.shimFor(name);
    if (shim != null) {
      return shim;
    }
    Matcher dubbo = DUBBO.matcher(name);
    if (dubbo.matches()) {
      return VIEWS.get(dubbo.group(1));
    }
    // Groovy imports java.net.URL by itself, which would hide Dubbo's behind a star import.
    if (name.equals("java.net.URL")) {
      return ServiceUrl.class;
    }
    // A class loader keeps a lock for every name that it is asked for, so only real ones are tried.
    String file = name.replace('.', '/') + ".class";
    try {
      if (name.matches("groovy\\.(lang|util)\\.\\w+")) {
        return groovy.lang.Closure.class.getResource("/" + file) == null
            ? null
            : Class.forName(name, false, groovy.lang.Closure.class.getClassLoader());
      }
      return name.startsWith("java.") ? Class.forName(Object.class.getModule(), name) : null;
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }
}
