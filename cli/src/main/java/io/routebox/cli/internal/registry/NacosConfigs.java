package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.routebox.centres.internal.NacosConnection;
import io.routebox.internal.source.Pointer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.dubbo.common.utils.MD5Utils;
import org.jspecify.annotations.Nullable;

/**
 * The configs of one Nacos namespace, and the instances of its services, through the admin API of
 * 3.x or the v1 API of earlier servers.
 */
final class NacosConfigs {
  private static final int PAGE_SIZE = 100;

  /** The paths of an API, and its names for things. */
  private enum Api {
    V3(
        "/v3/admin/cs/config",
        "/v3/admin/cs/config/list",
        "/v3/admin/core/namespace/list",
        "groupName",
        "namespaceId",
        "public"),
    /** Only some of its requests take {@code public} for the namespace whose id is empty. */
    V1("/v1/cs/configs", "/v1/cs/configs", "/v1/console/namespaces", "group", "tenant", "");

    final String config;
    final String search;
    final String namespaces;
    final String groupField;
    final String namespaceField;
    final String defaultNamespace;

    Api(
        String config,
        String search,
        String namespaces,
        String groupField,
        String namespaceField,
        String defaultNamespace) {
      this.config = config;
      this.search = search;
      this.namespaces = namespaces;
      this.groupField = groupField;
      this.namespaceField = namespaceField;
      this.defaultNamespace = defaultNamespace;
    }
  }

  private final NacosConnection server;
  private final String namespace;
  private @Nullable Api api;

  /** The namespace is empty for the default one. */
  NacosConfigs(NacosConnection server, String namespace) {
    this.server = server;
    this.namespace = namespace;
  }

  /** The first that answers a search. */
  private Api api() throws IOException {
    NacosConnection.Reply refusal = null;
    for (int i = 0; api == null && i < Api.values().length; i++) {
      NacosConnection.Reply reply = search(Api.values()[i], Pointer.GROUP, "accurate", "probe", 1);
      api = pageIn(reply).isPresent() ? Api.values()[i] : null;
      refusal = refusal != null && refusal.isDenied() ? refusal : reply;
    }
    if (api == null) {
      throw requireNonNull(refusal).error();
    }
    return api;
  }

  private Map<String, String> fields(Api kind, String group, String key, Map<String, String> more) {
    Map<String, String> fields = new TreeMap<>(more);
    fields.putAll(
        Map.of(
            "dataId",
            key,
            kind.groupField,
            group,
            kind.namespaceField,
            namespace.isEmpty() ? kind.defaultNamespace : namespace));
    return fields;
  }

  private NacosConnection.Reply search(Api kind, String group, String mode, String key, int page)
      throws IOException {
    return server.send(
        "GET",
        kind.search,
        fields(
            kind,
            group,
            key,
            Map.of("search", mode, "pageNo", "" + page, "pageSize", "" + PAGE_SIZE)),
        null);
  }

  private static Optional<JsonObject> pageIn(NacosConnection.Reply reply) {
    JsonObject whole = reply.json();
    return Optional.of(whole.get("data") instanceof JsonObject data ? data : whole)
        .filter(
            page ->
                reply.isOk()
                    && page.get("pageItems") instanceof JsonArray
                    && page.has("pagesAvailable"));
  }

  private List<JsonObject> find(String group, String mode, String pattern, int mostPages)
      throws IOException {
    List<JsonObject> items = new ArrayList<>();
    for (int page = 1, pages = 1; page <= Math.min(pages, mostPages); page++) {
      NacosConnection.Reply reply = search(api(), group, mode, pattern, page);
      JsonObject found = pageIn(reply).orElseThrow(reply::error);
      pages = found.get("pagesAvailable").getAsInt();
      found.getAsJsonArray("pageItems").forEach(item -> items.add(item.getAsJsonObject()));
    }
    return items;
  }

  /** The texts of the keys that match a pattern with {@code *}, and pass a test. */
  Map<String, String> matching(String group, String pattern, Predicate<String> wanted)
      throws IOException {
    Map<String, String> configs = new TreeMap<>();
    for (JsonObject item : find(group, "blur", pattern, Integer.MAX_VALUE)) {
      String key = item.get("dataId").getAsString();
      String text =
          !wanted.test(key)
              ? null
              : api() == Api.V1 ? item.get("content").getAsString() : read(group, key);
      if (text != null) {
        configs.put(key, text);
      }
    }
    return configs;
  }

  /**
   * Reads from Nacos's database. In v1 only a search does: a plain read comes from a cache, which
   * lags.
   */
  @Nullable String read(String group, String key) throws IOException {
    if (api() == Api.V1) {
      return find(group, "accurate", key, 1).stream()
          .filter(item -> item.get("dataId").getAsString().equals(key))
          .map(item -> item.get("content").getAsString())
          .findAny()
          .orElse(null);
    }
    NacosConnection.Reply reply =
        server.send("GET", Api.V3.config, fields(Api.V3, group, key, Map.of()), null);
    if (reply.isOk()
        && reply.json().get("data") instanceof JsonObject data
        && data.get("content") instanceof JsonPrimitive text) {
      return text.getAsString();
    }
    if (reply.status() == HttpURLConnection.HTTP_NOT_FOUND) {
      return null;
    }
    throw reply.error();
  }

  /**
   * Throws a {@link Conflict} if {@code casMd5} is given, and is not that of the text that is
   * there.
   */
  void write(String group, String key, String text, String type, @Nullable String casMd5)
      throws IOException {
    NacosConnection.Reply reply =
        server.send(
            "POST",
            api().config,
            fields(api(), group, key, Map.of("content", text, "type", type)),
            casMd5);
    // Versions differ in how they say so, and the text that is there now tells in all.
    if (!isDone(reply) && casMd5 != null && !reply.isDenied()) {
      String now = read(group, key);
      if (now != null && !md5Of(now).equals(casMd5)) {
        throw new Conflict();
      }
    }
    check(reply);
  }

  void delete(String group, String key) throws IOException {
    check(server.send("DELETE", api().config, fields(api(), group, key, Map.of()), null));
  }

  private static boolean isDone(NacosConnection.Reply reply) {
    return reply.isOk()
        && (reply.body().strip().equals("true")
            || new JsonPrimitive(true).equals(reply.json().get("data")));
  }

  private static void check(NacosConnection.Reply reply) throws IOException {
    if (!isDone(reply)) {
      throw reply.error();
    }
  }

  static String md5Of(String text) {
    return new MD5Utils().getMd5(text);
  }

  /** The namespaces' names by their ids, unless the server does not tell this user. */
  Optional<Map<String, String>> namespaces() throws IOException {
    NacosConnection.Reply reply = server.send("GET", api().namespaces, Map.of(), null);
    if (!reply.isOk() || !(reply.json().get("data") instanceof JsonArray all)) {
      return Optional.empty();
    }
    Map<String, String> names = new TreeMap<>();
    for (JsonElement item : all) {
      JsonObject one = item.getAsJsonObject();
      String id = one.get("namespace").getAsString();
      names.put(
          id, one.get("namespaceShowName") instanceof JsonPrimitive name ? name.getAsString() : id);
    }
    return Optional.of(names);
  }

  /**
   * A service's instances, each with {@code ip}, {@code port} and {@code metadata}. Names have a
   * namespace of their own.
   */
  List<JsonObject> instances(String namespaceOfNames, String group, String service)
      throws IOException {
    NacosConnection.Reply reply =
        server.send(
            "GET",
            api() == Api.V3 ? "/v3/admin/ns/instance/list" : "/v1/ns/instance/list",
            Map.of("namespaceId", namespaceOfNames, "groupName", group, "serviceName", service),
            null);
    if (reply.isOk()
        && reply.json().get(api() == Api.V3 ? "data" : "hosts") instanceof JsonArray all) {
      return all.asList().stream().map(JsonElement::getAsJsonObject).toList();
    }
    if (reply.status() == HttpURLConnection.HTTP_NOT_FOUND && reply.json().has("code")) {
      return List.of();
    }
    throw reply.error();
  }

  /** Whether any rule or bundle is in the namespace. */
  boolean isUsed() throws IOException {
    return !find(Pointer.GROUP, "blur", "*", 1).isEmpty()
        || !find(NacosStore.GROUP, "blur", "*", 1).isEmpty();
  }
}
