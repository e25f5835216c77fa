package io.routebox.dubbo.internal.routing;

import static java.util.Objects.requireNonNullElse;

import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.directory.StaticDirectory;

/** How Dubbo arranges the providers of a reference to several groups. */
public final class Groups {
  private Groups() {}

  public static boolean areSeveral(URL consumer) {
    return areSeveral(consumer.getGroup(""));
  }

  static boolean areSeveral(String group) {
    return group.equals("*") || group.contains(",");
  }

  /**
   * While the providers are of more than one group, Dubbo lists one cluster for each in their
   * place.
   */
  public static boolean isCluster(Invoker<?> invoker) {
    return invoker instanceof ClusterInvoker<?> cluster
        && cluster.getDirectory() instanceof StaticDirectory;
  }

  /** The lists that calls will be routed over, by group. */
  static Map<String, List<? extends Invoker<?>>> listsIn(
      List<? extends Invoker<?>> invokers, URL consumer) {
    Stream<List<? extends Invoker<?>>> lists =
        invokers.stream().allMatch(Groups::isCluster)
            ? invokers.stream()
                .map(
                    cluster ->
                        ((StaticDirectory<?>) ((ClusterInvoker<?>) cluster).getDirectory())
                            .getInvokers()
                            .getOriginList())
            : Stream.of(invokers);
    Map<String, List<? extends Invoker<?>>> byGroup = new HashMap<>();
    lists.forEach(
        list ->
            byGroup.put(
                requireNonNullElse(
                    DubboUrls.provider(list.get(0), consumer).parameter("group"), ""),
                list));
    return byGroup;
  }

  /** A rule that names one group leaves the providers of the others alone. */
  static boolean covers(Rule rule, String group) {
    return !(rule.scope() instanceof Scope.Service service)
        || service.group().isEmpty()
        || service.group().equals(group)
        || areSeveral(service.group());
  }
}
