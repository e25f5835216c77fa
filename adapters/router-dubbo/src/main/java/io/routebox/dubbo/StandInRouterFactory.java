package io.routebox.dubbo;

import io.routebox.dubbo.internal.routing.Links;
import io.routebox.dubbo.internal.settings.RouterSetting;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;
import org.apache.dubbo.rpc.cluster.router.state.StateRouterFactory;

/** Keeps other references routed when one moves {@code script-app}, or leaves it out. */
@Activate(value = "router", order = 201)
public final class StandInRouterFactory implements StateRouterFactory {
  /** For Dubbo's extension loader. */
  public StandInRouterFactory() {}

  @Override
  public <T> StateRouter<T> getRouter(Class<T> type, URL url) {
    return Links.from(RouterSetting.ROUTEBOX, url);
  }
}
