package io.routebox.cli.internal.registry;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.dubbo.common.utils.JsonUtils;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.metadata.MetadataInfo;
import org.apache.dubbo.registry.client.DefaultServiceInstance;
import org.apache.dubbo.registry.client.metadata.MetadataUtils;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.jspecify.annotations.Nullable;

/**
 * Asks a provider for its services, through Dubbo, as a consumer does under application-level
 * discovery. The registry says how to connect, so only plain settings are taken from it.
 */
final class MetadataClient implements AutoCloseable {
  private static final String CONNECTION = "dubbo.metadata-service.url-params";
  private static final String SERIALIZATIONS = "(hessian2|fastjson2)(,(hessian2|fastjson2))*";
  private static final Map<String, String> PLAIN_SETTINGS =
      Map.of(
          "protocol",
          "dubbo|tri",
          "port",
          "\\d{1,5}",
          "release",
          "[\\w.-]+",
          "serialization",
          SERIALIZATIONS,
          "prefer.serialization",
          SERIALIZATIONS);

  private @Nullable FrameworkModel framework;
  private @Nullable ApplicationModel application;

  /** The instance's services as JSON, or null if it does not answer. */
  @Nullable JsonObject ask(Discovery.Instance instance, String revision) {
    Map<String, String> connection =
        new HashMap<>(
            Map.of(
                "protocol",
                "dubbo",
                "port",
                Integer.toString(instance.port()),
                "version",
                "1.0.0"));
    JsonParser.parseString(instance.metadata().getOrDefault(CONNECTION, "{}"))
        .getAsJsonObject()
        .asMap()
        .forEach(
            (key, value) -> {
              if (value.isJsonPrimitive()
                  && value.getAsString().matches(PLAIN_SETTINGS.getOrDefault(key, "(?!)"))) {
                connection.put(key, value.getAsString());
              }
            });
    DefaultServiceInstance target =
        new DefaultServiceInstance(
            instance.application(), instance.host(), instance.port(), application());
    target.setMetadata(
        new HashMap<>(
            Map.of(
                CONNECTION, new Gson().toJson(connection), "dubbo.metadata.revision", revision)));
    MetadataInfo found = MetadataUtils.getRemoteMetadata(revision, List.of(target), null);
    return found.getServices().isEmpty()
        ? null
        : JsonParser.parseString(JsonUtils.toJson(found)).getAsJsonObject();
  }

  private ApplicationModel application() {
    if (application == null) {
      framework = new FrameworkModel();
      ApplicationConfig settings = new ApplicationConfig("routebox");
      settings.setQosEnable(false);
      settings.setEnableFileCache(false);
      settings.setShutwait("0");
      application = framework.newApplication();
      application.getApplicationConfigManager().setApplication(settings);
    }
    return application;
  }

  @Override
  public void close() {
    if (framework != null) {
      framework.destroy();
    }
  }
}
