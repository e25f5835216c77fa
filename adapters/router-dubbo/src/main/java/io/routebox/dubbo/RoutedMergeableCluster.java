package io.routebox.dubbo;

import io.routebox.dubbo.internal.routing.ApplicationRouting;
import io.routebox.dubbo.internal.routing.Groups;
import io.routebox.dubbo.internal.routing.ProviderLists;
import io.routebox.dubbo.internal.settings.RouterSetting;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.registry.integration.DynamicDirectory;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.support.AbstractClusterInvoker;
import org.apache.dubbo.rpc.cluster.support.MergeableCluster;
import org.apache.dubbo.rpc.cluster.support.MergeableClusterInvoker;

/**
 * Takes the place of Dubbo's cluster for references to several groups. While all their providers
 * are of one group, Dubbo runs no router for them, so rules would stop applying when the others
 * leave.
 */
public final class RoutedMergeableCluster extends MergeableCluster {
  /** For Dubbo's extension loader. */
  public RoutedMergeableCluster() {}

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    URL consumer = directory.getConsumerUrl();
    if (!(directory instanceof DynamicDirectory<T> dynamic)
        || !Groups.areSeveral(consumer)
        || !RouterSetting.of(consumer).on()) {
      return super.doJoin(directory);
    }
    ProviderLists lists = ApplicationRouting.of(consumer).lists();
    return new MergeableClusterInvoker<>(directory) {
      @Override
      protected List<Invoker<T>> list(Invocation invocation) {
        List<Invoker<T>> listed = super.list(invocation);
        if (listed.isEmpty() || Groups.isCluster(listed.get(0))) {
          return listed;
        }
        BitList<Invoker<T>> all = dynamic.getInvokers();
        return all.isEmpty() || Groups.isCluster(all.get(0))
            ? all
            : lists.route(all, invocation, null);
      }
    };
  }
}
