package io.routebox.dubbo;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;
import org.apache.dubbo.rpc.cluster.router.state.StateRouterFactory;

/** Takes the name and the place of Dubbo's unsandboxed {@code script-app} router. */
@Activate(order = 200)
public final class SandboxedRouterFactory implements StateRouterFactory {
  static final String NAME = "script-app";

  /** Dubbo builds a directory's two chains from one URL object, and they share their routing. */
  private final Cache<URL, DirectoryRouting> directories =
      Caffeine.newBuilder().weakKeys().weakValues().executor(Runnable::run).build();

  private final List<DirectoryRouting> siblings = new CopyOnWriteArrayList<>();

  private final ConfigWatches config = new ConfigWatches();

  /** For Dubbo's extension loader. */
  public SandboxedRouterFactory() {}

  @Override
  public <T> StateRouter<T> getRouter(Class<T> type, URL url) {

    DirectoryRouting routing =
        requireNonNull(
            directories.get(
                url,
                key ->
                    new DirectoryRouting(
                        ConsumerRoutebox.of(url.getOrDefaultApplicationModel()),
                        config,
                        url,
                        siblings)));
    return new RouteboxStateRouter<>(url, routing);
  }
}
