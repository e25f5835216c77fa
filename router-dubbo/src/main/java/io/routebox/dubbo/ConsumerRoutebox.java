package io.routebox.dubbo;

import io.routebox.AuditListener;
import io.routebox.DecisionListener;
import io.routebox.Routebox;
import io.routebox.policy.Policy;
import org.apache.dubbo.common.resource.Disposable;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one Routebox of a Dubbo application, which closes with it. */
final class ConsumerRoutebox implements Disposable {
  private static final Logger LOG = LoggerFactory.getLogger(ConsumerRoutebox.class);

  private final Routebox routebox;

  private ConsumerRoutebox(ApplicationModel application) {
    LocalSettings settings = new LocalSettings(application);
    Policy policy = settings.policy();
    Routebox.Builder builder = Routebox.builder().policy(policy);
    settings.components(AuditListener.class).forEach(builder::onAudit);
    settings.components(DecisionListener.class).forEach(builder::onDecision);
    routebox = builder.build();
    LOG.info("Routebox runs this consumer's rules under the policy {}", policy.name());
  }

  static Routebox of(ApplicationModel application) {
    ConsumerRoutebox known = application.getBeanFactory().getBean(ConsumerRoutebox.class);
    if (known != null) {
      return known.routebox;
    }
    // Spring may make beans meanwhile, so no lock is held. A Routebox that is not used holds
    // nothing.
    ConsumerRoutebox made = new ConsumerRoutebox(application);
    synchronized (ConsumerRoutebox.class) {
      return application
          .getBeanFactory()
          .getOrRegisterBean(ConsumerRoutebox.class, type -> made)
          .routebox;
    }
  }

  @Override
  public void destroy() {
    routebox.close();
  }
}
