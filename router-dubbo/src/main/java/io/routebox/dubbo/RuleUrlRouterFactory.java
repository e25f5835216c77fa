package io.routebox.dubbo;

import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.cluster.RouterFactory;
import org.apache.dubbo.rpc.cluster.router.AbstractRouter;

/**
 * Claims the schemes of rule URLs, for which Dubbo would log an error. Its routers do nothing: the
 * rules run in {@link RouteboxStateRouter}, in one order with the YAML rules.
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
  }
}
