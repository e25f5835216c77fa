package io.routebox.dubbo;

import static java.util.stream.Collectors.joining;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Router;
import io.routebox.document.Text;
import java.util.BitSet;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.Holder;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.router.RouterSnapshotNode;
import org.apache.dubbo.rpc.cluster.router.state.AbstractStateRouter;
import org.apache.dubbo.rpc.cluster.router.state.BitList;

/** Routebox's link in one of Dubbo's router chains. */
final class RouteboxStateRouter<T> extends AbstractStateRouter<T> {
  private final DirectoryRouting routing;

  RouteboxStateRouter(URL url, DirectoryRouting routing) {
    super(url);
    this.routing = routing;
  }

  DirectoryRouting routing() {
    return routing;
  }

  @Override
  public void notify(BitList<Invoker<T>> invokers) {
    routing.setProviders(invokers.getOriginList());
  }

  @Override
  protected BitList<Invoker<T>> doRoute(
      BitList<Invoker<T>> invokers,
      URL url,
      Invocation invocation,
      boolean explain,
      Holder<RouterSnapshotNode<T>> node,
      Holder<String> message) {
    List<Invoker<T>> all = invokers.getOriginList();
    Router.Snapshot<Invoker<?>> snapshot = routing.snapshotFor(all);
    if (snapshot == null) {
      if (explain) {
        message.set("no rules");
      }
      return invokers;
    }
    Call call = DubboCall.of(invocation);
    // Dubbo keeps invokers that were never announced in a tail. No rule has seen them.
    if (invokers.hasMoreElementInTailList()) {
      invokers.getTailList().clear();
    }
    Decision<Invoker<?>> decision =
        invokers.size() == all.size()
            ? snapshot.route(call)
            : snapshot.route(call, indexesOf(invokers));
    if (explain) {
      message.set(explain(decision));
    }
    return invokers.and(new BitList<>(all, decision.indexes(), null));
  }

  /** A BitList does not show its bits, but narrows a set that it is given. */
  private static <E> BitSet indexesOf(BitList<E> invokers) {
    BitSet indexes = new BitSet();
    indexes.set(0, invokers.getOriginList().size());
    new BitList<>(invokers.getOriginList(), indexes, null).and(invokers);
    return indexes;
  }

  private static String explain(Decision<Invoker<?>> decision) {
    return decision.rules().stream()
        .map(
            rule ->
                Text.printable(
                    rule.rule().hash()
                        + " "
                        + rule.outcome()
                        + ", removed "
                        + rule.removed().size()
                        + ": "
                        + rule.error().map(error -> error + ", so ").orElse("")
                        + rule.reason()))
        .collect(joining("; "));
  }

  @Override
  protected String doBuildSnapshot() {
    return "RouteboxStateRouter " + routing.rules() + "\n";
  }

  @Override
  public void stop() {
    routing.close();
  }
}
