package io.routebox.benchmarks;

import io.routebox.dubbo.internal.routing.RouteboxStateRouter;
import io.routebox.rule.Rule;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;

/** The adapter without a registry. */
final class DetachedAdapter {
  private DetachedAdapter() {}

  /** The router that Dubbo would put in a consumer's chain, with one rule URL in force. */
  static <T> StateRouter<T> router(URL consumer, URL rule, BitList<Invoker<T>> providers) {
    RouteboxStateRouter<T> router = new RouteboxStateRouter<>(consumer);
    router.standAlone().setRules("", List.of(Rule.parse(rule.toFullString())));
    router.notify(providers);
    return router;
  }
}
