package io.routebox.dubbo;

import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.RouterFactory;
import org.apache.dubbo.rpc.cluster.router.AbstractRouter;
import org.apache.dubbo.rpc.cluster.router.RouterResult;

/**
 * Claims the schemes of rule URLs, for which Dubbo would log an error. Its routers do nothing: the
 * rules run in Routebox's own state router, in one order with the YAML rules.
 */
public final class RuleUrlRouterFactory implements RouterFactory {
  /** For Dubbo's extension loader. */
  public RuleUrlRouterFactory() {}

  @Override
  public org.apache.dubbo.rpc.cluster.Router getRouter(URL url) {
    return new Placeholder(url);
  }

  static boolean isPlaceholder(Object router) {
    return router instanceof Placeholder;
  }

  private static final class Placeholder extends AbstractRouter {
    Placeholder(URL url) {
      setUrl(url);
    }

    /** Dubbo's default returns null, which fails the call. */
    @Override
    public <T> RouterResult<Invoker<T>> route(
        List<Invoker<T>> invokers, URL url, Invocation invocation, boolean explain) {
      return new RouterResult<>(invokers);
    }
  }
}
