package io.routebox.dubbo;

import io.routebox.dubbo.internal.settings.DubboVersion;
import io.routebox.dubbo.internal.settings.RouterSetting;
import org.apache.dubbo.common.extension.ExtensionLoader;
import org.apache.dubbo.registry.AddressListener;
import org.apache.dubbo.registry.integration.RegistryProtocolListener;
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
  public void initializeFrameworkModel(FrameworkModel framework) {
    DubboVersion.check();
  }

  @Override
  public void initializeApplicationModel(ApplicationModel application) {}

  @Override
  public void initializeModuleModel(ModuleModel module) {
    require(
        module,
        StateRouterFactory.class,
        RouterSetting.SCRIPT_APP,
        SandboxedRouterFactory.class,
        "Routebox did not replace Dubbo's script router, so scripts would run unsandboxed");
    require(
        module,
        AddressListener.class,
        "routebox",
        DirectoryListener.class,
        "Routebox cannot receive rule URLs");
    require(
        module,
        RegistryProtocolListener.class,
        "routebox-check",
        ReferenceCheck.class,
        "Routebox cannot check references");
  }

  private static <T> void require(
      ModuleModel module, Class<T> extension, String name, Class<? extends T> ours, String effect) {
    ExtensionLoader<T> loader = module.getExtensionLoader(extension);
    if (!name.equals(loader.getExtensionName(ours))
        || !ours.isInstance(loader.getExtension(name, false))) {
      throw new IllegalStateException(
          effect
              + ": router-dubbo's META-INF/dubbo/"
              + extension.getName()
              + " is missing or overridden. When shading, append the files of that name to each other.");
    }
  }
}
