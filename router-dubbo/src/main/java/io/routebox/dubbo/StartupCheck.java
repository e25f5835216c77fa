package io.routebox.dubbo;

import org.apache.dubbo.common.extension.ExtensionLoader;
import org.apache.dubbo.registry.AddressListener;
import org.apache.dubbo.rpc.cluster.router.state.StateRouterFactory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.apache.dubbo.rpc.model.ScopeModelInitializer;

/**
 * Stops Dubbo from starting if its own script router is still in place. It is listed under {@code
 * META-INF/services}, so that it survives the loss of the files that it checks.
 */
public final class StartupCheck implements ScopeModelInitializer {
  /** For Dubbo's extension loader. */
  public StartupCheck() {}

  @Override
  public void initializeFrameworkModel(FrameworkModel framework) {}

  @Override
  public void initializeApplicationModel(ApplicationModel application) {}

  @Override
  public void initializeModuleModel(ModuleModel module) {
    ExtensionLoader<StateRouterFactory> routers =
        module.getExtensionLoader(StateRouterFactory.class);
    if (!SandboxedRouterFactory.NAME.equals(routers.getExtensionName(SandboxedRouterFactory.class))
        || !(routers.getExtension(SandboxedRouterFactory.NAME, false)
            instanceof SandboxedRouterFactory)) {
      throw lost(
          StateRouterFactory.class,
          "Routebox did not replace Dubbo's script router, so scripts would run unsandboxed");
    }
    if (module.getExtensionLoader(AddressListener.class).getExtensionName(DirectoryListener.class)
        == null) {
      throw lost(AddressListener.class, "Routebox cannot receive rule URLs");
    }
  }

  private static IllegalStateException lost(Class<?> extension, String effect) {
    return new IllegalStateException(
        effect
            + ": router-dubbo's META-INF/dubbo/"
            + extension.getName()
            + " is missing or overridden. When shading, append the files of that name to each other.");
  }
}
