package io.routebox.dubbo.internal.feed;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.ConfigurationUtils;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.config.ConfigCenterConfig;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The config centres that Dubbo could not reach at its start. With {@code check=false} it drops
 * such a centre for good, so Routebox connects to it by itself. Thread-safe.
 */
final class LateCentres {
  private static final Logger LOG = LoggerFactory.getLogger(LateCentres.class);
  private static final int KNOCK_MILLIS = 500;
  private static final int ROUNDS_BETWEEN_COMPLAINTS = 60;

  private final ApplicationModel application;
  private final List<URL> away = new CopyOnWriteArrayList<>();
  private final List<DynamicConfiguration> back = new CopyOnWriteArrayList<>();

  /** Used by the one thread that calls {@link #reconnect}. */
  private long rounds;

  /** Dubbo has to have started its config centres by now. */
  LateCentres(ApplicationModel application) {
    this.application = application;
    for (ConfigCenterConfig centre : application.getApplicationConfigManager().getConfigCenters()) {
      // Setting false to false changes nothing, and tells whether Dubbo has connected.
      if (centre.isValid()
          && Boolean.FALSE.equals(centre.isCheck())
          && centre.checkOrUpdateInitialized(false)) {
        away.add(centre.toUrl());
      }
    }
    away.forEach(LateCentres::complain);
  }

  /** Those that Routebox has reached since. */
  List<DynamicConfiguration> back() {
    return back;
  }

  /** Why a key that no centre has may exist all the same, or null if every centre is there. */
  @Nullable String absence() {
    return away.stream()
        .findFirst()
        .map(url -> "the config centre at " + url.getAddress() + " cannot be reached")
        .orElse(null);
  }

  /** Tries each centre that is away once more. */
  void reconnect() {
    boolean loud = ++rounds % ROUNDS_BETWEEN_COMPLAINTS == 0;
    for (URL url : List.copyOf(away)) {
      try {
        // Dubbo's own attempt keeps its other connections waiting until it times out. It is still
        // made now and then, since a client may reach its server by another way.
        if (loud || url.getBackupUrls().stream().anyMatch(LateCentres::answers)) {
          back.add(
              ConfigurationUtils.getDynamicConfigurationFactory(application, url.getProtocol())
                  .getDynamicConfiguration(url));
          away.remove(url);
          LOG.info(
              "The config centre at {} is back, and Routebox follows its script rules and bundles. Dubbo's own rules there need a restart.",
              url.getAddress());
        }
      } catch (RuntimeException e) {
        LOG.debug("The config centre at {} is still away", url.getAddress(), e);
      }
    }
    if (loud) {
      away.forEach(LateCentres::complain);
    }
  }

  private static boolean answers(URL server) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(server.getHost(), server.getPort()), KNOCK_MILLIS);
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  private static void complain(URL url) {
    LOG.error(
        "The config centre at {} cannot be reached, so its script rules are unknown and calls follow the policy's onFailure. Routebox keeps trying.",
        url.getAddress());
  }
}
