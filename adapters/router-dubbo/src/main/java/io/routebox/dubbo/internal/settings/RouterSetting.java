package io.routebox.dubbo.internal.settings;

import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.ExtensionLoader;
import org.apache.dubbo.rpc.cluster.router.condition.config.AppStateRouterFactory;
import org.apache.dubbo.rpc.cluster.router.state.CacheableStateRouterFactory;
import org.apache.dubbo.rpc.cluster.router.state.StateRouterFactory;
import org.jspecify.annotations.Nullable;

/**
 * What a reference's {@code router} parameter makes of its chain. Dubbo shares some routers among
 * chains and links them to the last chain built, so every chain needs Routebox's link after them,
 * even one whose own reference wants none.
 *
 * @param on whether the reference wants Routebox's rules
 * @param link the name of the factory that makes Routebox's link, or null if the chain has none
 * @param cutsOffOthers whether a shared router comes after that link, or without it
 */
public record RouterSetting(boolean on, @Nullable String link, boolean cutsOffOthers) {
  /** The name of Dubbo's script router, which Routebox takes over. */
  public static final String SCRIPT_APP = "script-app";

  /** The name of the factory that makes the link wherever the parameter is set. */
  public static final String ROUTEBOX = "routebox";

  public static RouterSetting of(URL url) {
    ExtensionLoader<StateRouterFactory> loader =
        url.getOrDefaultModuleModel().getExtensionLoader(StateRouterFactory.class);
    List<StateRouterFactory> chain = loader.getActivateExtension(url, "router");
    int scriptApp = chain.indexOf(loader.getExtension(SCRIPT_APP));
    int own = chain.indexOf(loader.getExtension(ROUTEBOX));
    int link = Math.max(scriptApp, own);
    return new RouterSetting(
        scriptApp >= 0,
        link < 0 ? null : link == own ? ROUTEBOX : SCRIPT_APP,
        chain.stream().skip(link + 1L).anyMatch(RouterSetting::isShared));
  }

  private static boolean isShared(StateRouterFactory factory) {
    return factory instanceof AppStateRouterFactory
        || (factory instanceof CacheableStateRouterFactory
            && factory.getClass().getName().startsWith("org.apache.dubbo."));
  }
}
