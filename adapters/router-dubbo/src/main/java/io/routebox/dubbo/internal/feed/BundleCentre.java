package io.routebox.dubbo.internal.feed;

import io.routebox.bundle.ConfigCentre;
import io.routebox.internal.source.Pointer;
import java.io.IOException;
import java.util.stream.Collectors;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.config.ConfigCenterConfig;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.jspecify.annotations.Nullable;

/** A module's config centres, as bundles are read from them. */
public final class BundleCentre implements ConfigCentre {
  private final ModuleModel module;
  private final ConfigWatches watches;

  private BundleCentre(ModuleModel module, ConfigWatches watches) {
    this.module = module;
    this.watches = watches;
  }

  /** Null if the module has no config centre. */
  public static @Nullable BundleCentre of(ModuleModel module, ConfigWatches watches) {
    return module.modelEnvironment().getDynamicConfiguration().isPresent()
        ? new BundleCentre(module, watches)
        : null;
  }

  @Override
  public String id() {
    return module.getApplicationModel().getApplicationConfigManager().getConfigCenters().stream()
        .filter(ConfigCenterConfig::isValid)
        .map(ConfigCenterConfig::toUrl)
        .map(
            url ->
                url.getProtocol()
                    + "://"
                    + url.getAddress()
                    + "/"
                    + url.getParameter("namespace", "dubbo")
                    + url.getParameter("dubbo.config-center.root-path", ""))
        .sorted()
        .collect(Collectors.joining(" "));
  }

  @Override
  public void watch(String key, Listener listener) {
    watches.add(module, Pointer.GROUP, key, listener);
  }

  @Override
  public @Nullable String read(String key) throws IOException {
    RuntimeException failure = null;
    for (DynamicConfiguration centre : watches.centresOf(module)) {
      try {
        String text = KeyWatch.read(centre, Pointer.GROUP, key);
        if (text != null) {
          return text;
        }
      } catch (RuntimeException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw new IOException(KeyWatch.causeOf(failure), failure);
    }
    return null;
  }
}
