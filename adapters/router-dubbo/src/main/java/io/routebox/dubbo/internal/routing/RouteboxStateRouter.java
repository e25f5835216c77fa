package io.routebox.dubbo.internal.routing;

import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.Holder;
import org.apache.dubbo.registry.integration.DynamicDirectory;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.router.RouterSnapshotNode;
import org.apache.dubbo.rpc.cluster.router.state.AbstractStateRouter;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.jspecify.annotations.Nullable;

/**
 * Routebox's link in one of Dubbo's router chains. Any link routes any list. Of a directory's two
 * chains, the link in the first also announces the lists; those of each group's chains hold
 * nothing, because Dubbo never stops them.
 */
public final class RouteboxStateRouter<T> extends AbstractStateRouter<T> {
  private final ApplicationRouting application;
  private volatile @Nullable DirectoryRouting routing;

  public RouteboxStateRouter(URL url) {
    super(url);
    application = ApplicationRouting.of(url);
  }

  /** Called before each of the registry's provider lists reaches the directory's chains. */
  public void expectProvidersOf(DynamicDirectory<?> directory) {
    DirectoryRouting own = routing != null ? routing : application.routingOf(directory);
    routing = own;
    own.expectProviders(directory.getUrl());
  }

  /** The routing of a chain that no registry feeds. */
  public DirectoryRouting standAlone() {
    DirectoryRouting own = application.open(new Object(), this::getUrl);
    routing = own;
    return own;
  }

  @Override
  public void notify(BitList<Invoker<T>> invokers) {
    List<Invoker<T>> list = invokers.getOriginList();
    DirectoryRouting own = routing;
    if (own != null) {
      own.setProviders(list);
    } else if (!list.isEmpty() && !application.lists().has(list) && !application.isRefreshing()) {
      standAlone().setProviders(list);
    }
  }

  @Override
  protected BitList<Invoker<T>> doRoute(
      BitList<Invoker<T>> invokers,
      URL url,
      Invocation invocation,
      boolean explain,
      Holder<RouterSnapshotNode<T>> node,
      Holder<String> message) {
    return application.lists().route(invokers, invocation, explain ? message : null);
  }

  @Override
  protected String doBuildSnapshot() {
    DirectoryRouting own = routing;
    return "RouteboxStateRouter " + (own == null ? List.of() : own.rules()) + "\n";
  }

  @Override
  public void stop() {
    DirectoryRouting own = routing;
    routing = null;
    if (own != null) {
      own.close();
    }
  }
}
