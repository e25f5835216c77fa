package io.routebox.dubbo;

import io.routebox.document.Text;
import io.routebox.dubbo.internal.settings.RouterSetting;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.registry.integration.RegistryProtocol;
import org.apache.dubbo.registry.integration.RegistryProtocolListener;
import org.apache.dubbo.rpc.Exporter;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at a reference's {@code router} parameter before Dubbo builds its chains. */
@Activate(order = Integer.MIN_VALUE / 2)
public final class ReferenceCheck implements RegistryProtocolListener {
  private static final Logger LOG = LoggerFactory.getLogger(ReferenceCheck.class);

  /** For Dubbo's extension loader. */
  public ReferenceCheck() {}

  @Override
  public void onRefer(
      RegistryProtocol protocol, ClusterInvoker<?> invoker, URL consumer, URL registry) {
    RouterSetting setting = RouterSetting.of(consumer);
    String written =
        Text.printable(
            "router=" + consumer.getParameter("router") + " on " + consumer.getServiceKey());
    if (setting.cutsOffOthers()) {
      throw new IllegalStateException(
          written
              + " would turn Routebox off for other references too, because Dubbo shares its routers among them; keep script-app after Dubbo's other routers");
    }
    if (!setting.on()) {
      LOG.warn(
          "{} leaves out script-app, which is Routebox: no rule URL or script applies to this reference. Other references are routed.",
          written);
    }
  }

  @Override
  public void onExport(RegistryProtocol protocol, Exporter<?> exporter) {}

  @Override
  public void onDestroy() {}
}
