package io.routebox.dubbo;

import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;

/** The adapter without a registry. It is in the adapter's package, to hand it a rule directly. */
public final class DetachedAdapter {
  private DetachedAdapter() {}

  /** The router that Dubbo would put in a consumer's chain, with one rule URL in force. */
  public static <T> StateRouter<T> router(
      Class<T> service, URL consumer, URL rule, BitList<Invoker<T>> providers) {
    RouteboxStateRouter<T> router =
        (RouteboxStateRouter<T>) new SandboxedRouterFactory().getRouter(service, consumer);
    router.notify(providers);
    router.routing().ruleUrls().notify(List.of(rule));
    return router;
  }
}
