package io.routebox.dubbo;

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
    ConsumerRoutebox.of(reference.getApplicationModel());
  }
}
