package io.routebox.dubbo.internal.routing;

import static java.util.Objects.requireNonNullElse;

import io.routebox.dubbo.internal.settings.RouterSetting;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.Holder;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.router.RouterSnapshotNode;
import org.apache.dubbo.rpc.cluster.router.state.AbstractStateRouter;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;

/**
 * Gives each chain exactly one link of Routebox's, whichever of its two factories the chain has.
 */
public final class Links {
  private Links() {}

  public static <T> StateRouter<T> from(String factory, URL url) {
    return factory.equals(requireNonNullElse(RouterSetting.of(url).link(), factory))
        ? new RouteboxStateRouter<>(url)
        : new Bypass<>(url);
  }

  private static final class Bypass<T> extends AbstractStateRouter<T> {
    Bypass(URL url) {
      super(url);
    }

    @Override
    protected BitList<Invoker<T>> doRoute(
        BitList<Invoker<T>> invokers,
        URL url,
        Invocation invocation,
        boolean explain,
        Holder<RouterSnapshotNode<T>> node,
        Holder<String> message) {
      return invokers;
    }
  }
}
