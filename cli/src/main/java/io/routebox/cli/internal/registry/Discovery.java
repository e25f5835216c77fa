package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNullElseGet;

import com.google.gson.JsonObject;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a registry lists providers: under a service's name, or under that of its application. */
interface Discovery {
  /** One process of an application. */
  record Instance(String application, String host, int port, Map<String, String> metadata) {
    /** {@code metadata} is an object of texts. */
    static Instance of(String application, String host, int port, @Nullable JsonObject metadata) {
      Map<String, String> texts = new HashMap<>();
      requireNonNullElseGet(metadata, JsonObject::new)
          .asMap()
          .forEach(
              (key, value) ->
                  texts.put(key, value.isJsonPrimitive() ? value.getAsString() : value.toString()));
      return new Instance(application, host, port, texts);
    }
  }

  /** Under interface-level discovery. There may be some of other groups and versions among them. */
  List<ServiceUrl> providersOf(Scope.Service service) throws IOException;

  /** The applications that provide a service, with commas between them. */
  @Nullable String applicationsOf(String service) throws IOException;

  List<Instance> instancesOf(String application) throws IOException;

  /** The JSON that describes an application's services, if it keeps that in the registry. */
  @Nullable String metadataOf(String application, String revision) throws IOException;
}
