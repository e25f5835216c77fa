package io.routebox.dubbo;

import io.routebox.dubbo.internal.routing.Links;
import io.routebox.dubbo.internal.settings.RouterSetting;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;
import org.apache.dubbo.rpc.cluster.router.state.StateRouterFactory;

/** Takes the name and the place of Dubbo's unsandboxed {@code script-app} router. */
@Activate(order = 200)
public final class SandboxedRouterFactory implements StateRouterFactory {
  /** For Dubbo's extension loader. */
  public SandboxedRouterFactory() {}

  @Override
  public <T> StateRouter<T> getRouter(Class<T> type, URL url) {
    return Links.from(RouterSetting.SCRIPT_APP, url);
  }
}
