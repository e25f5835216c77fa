package io.routebox.dubbo;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.ConfigChangeType;
import org.apache.dubbo.common.config.configcenter.ConfigChangedEvent;
import org.apache.dubbo.common.config.configcenter.ConfigurationListener;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.common.url.component.DubboServiceAddressURL;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;
import org.apache.dubbo.rpc.cluster.router.state.TailStateRouter;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;

/** Dubbo's routers over providers that are only URLs, with a config centre in memory. */
final class Chains implements AutoCloseable {
  private final FrameworkModel framework = new FrameworkModel();
  private final Map<String, String> configs = new HashMap<>();
  private final Map<String, List<ConfigurationListener>> listeners = new HashMap<>();
  final URL consumer;

  Chains() {
    ApplicationModel application = framework.newApplication();
    application.getApplicationConfigManager().setApplication(new ApplicationConfig("web"));
    application.modelEnvironment().setDynamicConfiguration(new Centre());
    consumer =
        URL.valueOf("consumer://10.0.0.9/Shop?application=web&interface=Shop&zone=east")
            .setScopeModel(application.getDefaultModule());
  }

  static RpcInvocation call(String method, Object... arguments) {
    return new RpcInvocation(
        null,
        method,
        "Shop",
        "",
        Stream.of(arguments).map(Object::getClass).toArray(Class<?>[]::new),
        arguments);
  }

  /** Each is a port and parameters, such as {@code 1?zone=a}. */
  BitList<Invoker<Object>> providers(String... written) {
    return new BitList<>(
        Stream.of(written)
            .<Invoker<Object>>map(
                one ->
                    new Listed(
                        DubboServiceAddressURL.valueOf(
                            URL.encode("dubbo://localhost:" + one.replace("?", "/Shop?")),
                            consumer)))
            .toList());
  }

  /** The ports that a router leaves. */
  List<Integer> route(
      StateRouter<Object> router, BitList<Invoker<Object>> providers, Invocation call) {
    router.setNextRouter(TailStateRouter.getInstance());
    return router.route(providers.clone(), consumer, call, false, null).stream()
        .map(invoker -> invoker.getUrl().getPort())
        .toList();
  }

  /** Null deletes the key. */
  void publish(String key, String text) {
    configs.put(key, text);
    ConfigChangedEvent event =
        new ConfigChangedEvent(
            key,
            "dubbo",
            text,
            text == null ? ConfigChangeType.DELETED : ConfigChangeType.MODIFIED);
    listeners.getOrDefault(key, List.of()).forEach(listener -> listener.process(event));
  }

  @Override
  public void close() {
    framework.destroy();
  }

  private record Listed(URL url) implements Invoker<Object> {
    @Override
    public URL getUrl() {
      return url;
    }

    @Override
    public Class<Object> getInterface() {
      return Object.class;
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public Result invoke(Invocation invocation) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void destroy() {}
  }

  private final class Centre implements DynamicConfiguration {
    @Override
    public void addListener(String key, String group, ConfigurationListener listener) {
      listeners.computeIfAbsent(key, unused -> new CopyOnWriteArrayList<>()).add(listener);
    }

    @Override
    public void removeListener(String key, String group, ConfigurationListener listener) {
      listeners.get(key).remove(listener);
    }

    @Override
    public String getConfig(String key, String group, long timeout) {
      return configs.get(key);
    }

    @Override
    public Object getInternalProperty(String key) {
      return null;
    }
  }
}
