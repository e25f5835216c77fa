package io.routebox.dubbo;

import io.routebox.dubbo.internal.routing.RouteboxStateRouter;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.registry.AddressListener;
import org.apache.dubbo.registry.integration.DynamicDirectory;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.RouterChain;

/** Tells a chain which directory and registry it belongs to, before its providers arrive. */
@Activate
public final class DirectoryListener implements AddressListener {
  /** For Dubbo's extension loader. */
  public DirectoryListener() {}

  @Override
  @SuppressWarnings({"rawtypes", "deprecation"}) // Dubbo's signature, and its only view of a chain.
  public List<URL> notify(List<URL> addresses, URL consumer, Directory directory) {
    if (directory instanceof DynamicDirectory<?> dynamic
        && dynamic.getRegistry() != null
        && dynamic.getRouterChain() != null) {
      RouterChain<?> chain = dynamic.getRouterChain();
      for (Object link : chain.getStateRouters()) {
        if (link instanceof RouteboxStateRouter<?> ours) {
          ours.expectProvidersOf(dynamic);
        }
      }
      // Any router of the old kind makes Dubbo copy the providers on every call.
      if (!chain.getRouters().isEmpty()
          && chain.getRouters().stream().allMatch(RuleUrlRouterFactory::isPlaceholder)) {
        chain.addRouters(List.of());
      }
    }
    return addresses;
  }
}
