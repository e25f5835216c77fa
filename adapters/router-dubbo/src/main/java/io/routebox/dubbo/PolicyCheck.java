package io.routebox.dubbo;

import io.routebox.dubbo.internal.routing.ApplicationRouting;
import io.routebox.dubbo.internal.settings.DubboVersion;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.config.ConfigInitializer;
import org.apache.dubbo.config.ReferenceConfig;

/**
 * Loads the policy with the first reference, where an error stops the start. Later, Dubbo only logs
 * it.
 */
@Activate
public final class PolicyCheck implements ConfigInitializer {
  /** For Dubbo's extension loader. */
  public PolicyCheck() {}

  @Override
  @SuppressWarnings("rawtypes") // Dubbo's signature.
  public void initReferConfig(ReferenceConfig reference) {
    // Dubbo 2 has no StartupCheck.
    DubboVersion.check();
    ApplicationRouting.of(reference.getApplicationModel());
  }
}
