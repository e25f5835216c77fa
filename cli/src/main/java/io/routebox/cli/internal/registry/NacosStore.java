package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.routebox.document.DocumentException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.dubbo.common.URL;

/** The YAML script rules in Nacos, through its HTTP API, since its client library cannot list. */
final class NacosStore implements RuleRegistry.Store {
  private static final String CONFIGS = "/v1/cs/configs";

  /** Dubbo's routers read this group, whatever the registry's own is. */
  private static final String GROUP = "dubbo";

  private static final String OWN_GROUP = "routebox";

  private static final int PAGE_SIZE = 100;

  private final String name;
  private final String namespace;
  private final NacosConnection server;

  NacosStore(String name, URL url) {
    this.name = name;
    String given = url.getParameter("namespace", "");
    // Dubbo's default namespace stands for Nacos's, whose id is empty.
    namespace = given.equals("dubbo") ? "" : given;
    server = new NacosConnection(name, url);
  }

  @Override
  public String placeOf(StoredRule rule) {
    if (rule.key() == null) {
      throw new DocumentException(
          name,
          "Nacos cannot carry rule URLs; publish a script for its providers' application, with --application");
    }
    return "data id "
        + rule.key()
        + ", group "
        + GROUP
        + ", namespace "
        + (namespace.isEmpty() ? "(default)" : namespace);
  }

  @Override
  public List<StoredRule> list() throws IOException {
    List<StoredRule> rules = new ArrayList<>();
    matching(GROUP, "*.script-*")
        .forEach(
            (key, yaml) ->
                rules.addAll(StoredRule.isKey(key) ? StoredRule.ofYaml(key, yaml) : List.of()));
    return rules;
  }

  private Map<String, String> matching(String group, String pattern) throws IOException {
    Map<String, String> configs = new TreeMap<>();
    for (int page = 1, pages = 1; page <= pages; page++) {
      JsonObject found = search(group, "blur", pattern, page);
      pages = found.get("pagesAvailable").getAsInt();
      found
          .getAsJsonArray("pageItems")
          .forEach(
              item ->
                  configs.put(item.getAsJsonObject().get("dataId").getAsString(), contentOf(item)));
    }
    return configs;
  }

  @Override
  public Map<String, String> documents(String prefix) throws IOException {
    return matching(OWN_GROUP, prefix + "*");
  }

  @Override
  public void putDocument(String key, String text) throws IOException {
    server.send("POST", CONFIGS, fields(OWN_GROUP, key, Map.of("content", text, "type", "json")));
  }

  /**
   * A search reads Nacos's database. A plain read comes from a cache, which lags behind a change.
   */
  @Override
  public boolean holds(StoredRule rule) throws IOException {
    return search(GROUP, "accurate", requireNonNull(rule.key()), 1)
        .getAsJsonArray("pageItems")
        .asList()
        .stream()
        .anyMatch(item -> contentOf(item).equals(rule.content()));
  }

  private static String contentOf(JsonElement item) {
    return item.getAsJsonObject().get("content").getAsString();
  }

  private JsonObject search(String group, String mode, String key, int page) throws IOException {
    String reply =
        server.send(
            "GET",
            CONFIGS,
            fields(
                group,
                key,
                Map.of("search", mode, "pageNo", "" + page, "pageSize", "" + PAGE_SIZE)));
    try {
      if (JsonParser.parseString(reply) instanceof JsonObject found
          && found.has("pageItems")
          && found.has("pagesAvailable")) {
        return found;
      }
    } catch (JsonParseException e) {
      // Reported below, like any other reply that is no page.
    }
    throw new IOException("its reply is not that of Nacos");
  }

  @Override
  public void change(List<StoredRule> put, List<StoredRule> delete) throws IOException {
    // An application has one script, so a single write replaces it.
    for (StoredRule rule : put) {
      server.send(
          "POST",
          CONFIGS,
          fields(
              GROUP,
              requireNonNull(rule.key()),
              Map.of("content", rule.content(), "type", "yaml")));
    }
    for (StoredRule rule : delete) {
      if (put.stream().noneMatch(other -> Objects.equals(other.key(), rule.key()))) {
        server.send("DELETE", CONFIGS, fields(GROUP, requireNonNull(rule.key()), Map.of()));
      }
    }
  }

  private Map<String, String> fields(String group, String key, Map<String, String> more) {
    Map<String, String> fields = new TreeMap<>(more);
    fields.putAll(Map.of("dataId", key, "group", group, "tenant", namespace));
    return fields;
  }

  @Override
  public void close() {}
}
