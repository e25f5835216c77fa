package io.routebox.dubbo;

import io.routebox.dubbo.internal.routing.ApplicationRouting;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.registry.integration.RegistryProtocol;
import org.apache.dubbo.registry.integration.RegistryProtocolListener;
import org.apache.dubbo.rpc.Exporter;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;

/** Has a new reference wait for its rules to compile, so that its first calls need not. */
@Activate(order = Integer.MAX_VALUE / 2)
public final class FirstRulesWait implements RegistryProtocolListener {
  /** For Dubbo's extension loader. */
  public FirstRulesWait() {}

  @Override
  public void onRefer(
      RegistryProtocol protocol, ClusterInvoker<?> invoker, URL consumer, URL registry) {
    ApplicationRouting.of(consumer).awaitFirstRules(consumer);
  }

  @Override
  public void onExport(RegistryProtocol protocol, Exporter<?> exporter) {}

  @Override
  public void onDestroy() {}
}
