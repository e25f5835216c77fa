package io.routebox.centres.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.routebox.document.DocumentException;
import io.routebox.internal.source.Pointer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads configs through the API that Nacos has for clients, which needs no admin's account.
 * Thread-safe.
 */
public final class NacosReader {
  private static final int NOT_FOUND = 20_004;

  private final Address address;

  @GuardedBy("this")
  private NacosConnection connection;

  /** Whether the server has answered in the v1 API, as those before 3.0 do. */
  @GuardedBy("this")
  private boolean old;

  public NacosReader(Address address) {
    this.address = address;
    connection = new NacosConnection(address);
  }

  /** Null if the key has no text. */
  public synchronized @Nullable String read(String key) throws IOException {
    try {
      return ask(key);
    } catch (IOException | DocumentException first) {
      // The token may have expired, or the server that answered may have gone.
      connection = new NacosConnection(address);
      old = false;
      try {
        return ask(key);
      } catch (DocumentException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }

  @GuardedBy("this")
  private @Nullable String ask(String key) throws IOException {
    String namespace = address.nacosNamespace();
    if (!old) {
      NacosConnection.Reply reply =
          connection.send(
              "GET",
              "/v3/client/cs/config",
              Map.of(
                  "dataId",
                  key,
                  "groupName",
                  Pointer.GROUP,
                  "namespaceId",
                  namespace.isEmpty() ? "public" : namespace),
              null);
      if (reply.isOk()
          && reply.json().get("data") instanceof JsonObject data
          && data.get("content") instanceof JsonPrimitive text) {
        return text.getAsString();
      }
      if (new JsonPrimitive(NOT_FOUND).equals(reply.json().get("code"))) {
        return null;
      }
    }
    NacosConnection.Reply reply =
        connection.send(
            "GET",
            "/v1/cs/configs",
            Map.of("dataId", key, "group", Pointer.GROUP, "tenant", namespace),
            null);
    // Any server says 404 for a path that it lacks, which must not look like a bundle without
    // rules.
    old =
        reply.isOk()
            || (reply.status() == HttpURLConnection.HTTP_NOT_FOUND
                && reply.body().contains("config data not exist"));
    if (!old) {
      throw reply.error();
    }
    return reply.isOk() ? reply.body() : null;
  }
}
