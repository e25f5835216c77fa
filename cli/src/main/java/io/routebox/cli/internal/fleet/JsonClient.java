package io.routebox.cli.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gets JSON over HTTP, within a time and a size. It follows no redirect. Thread-safe. */
public final class JsonClient {
  private static final int MAX_BYTES = 64 << 20;

  /** The server has answered, but not with what was asked for. */
  static final class Refused extends IOException {
    private static final long serialVersionUID = 1L;

    final int status;

    Refused(int status, String detail) {
      super("HTTP " + status + (detail.isEmpty() ? "" : ": " + detail));
      this.status = status;
    }
  }

  private final int timeoutMillis;
  private final @Nullable String token;

  /** {@code token} is sent as a bearer token to each address that has no user of its own. */
  public JsonClient(Duration timeout, @Nullable String token) {
    this.timeoutMillis = (int) Math.min(timeout.toMillis(), Integer.MAX_VALUE);
    this.token = token;
  }

  /** Takes {@code HOST:PORT} for HTTP. */
  public static URI addressOf(String flag, String text) {
    try {
      URI address = new URI(text.contains("://") ? text.strip() : "http://" + text.strip());
      if (address.getScheme().matches("https?") && address.getRawAuthority() != null) {
        return address;
      }
    } catch (URISyntaxException e) {
      // Reported below, without the text, which may hold a password.
    }
    throw new DocumentException(flag, "expected an address such as http://127.0.0.1:9090");
  }

  /** An address without its user and password. */
  public static String nameOf(URI address) {
    return address.toString().replaceFirst("//[^/]*@", "//");
  }

  static URI under(URI base, String rest) {
    return URI.create(base.toString().replaceFirst("/*$", "") + rest);
  }

  JsonObject get(URI address) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(nameOf(address)).toURL().openConnection();
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(2L * timeoutMillis);
    try {
      http.setInstanceFollowRedirects(false);
      http.setConnectTimeout(timeoutMillis);
      http.setReadTimeout(timeoutMillis);
      http.setRequestProperty("Accept", "application/json");
      if (address.getUserInfo() != null || token != null) {
        http.setRequestProperty(
            "Authorization",
            address.getUserInfo() == null
                ? "Bearer " + token
                : "Basic "
                    + Base64.getEncoder().encodeToString(address.getUserInfo().getBytes(UTF_8)));
      }
      int status = http.getResponseCode();
      JsonObject body =
          objectIn(
              read(
                  status < HttpURLConnection.HTTP_BAD_REQUEST
                      ? http.getInputStream()
                      : http.getErrorStream(),
                  deadline));
      if (status != HttpURLConnection.HTTP_OK || body.isEmpty()) {
        throw new Refused(
            status,
            status == HttpURLConnection.HTTP_OK
                ? "the answer is no JSON object"
                : Text.shorten(textAt(body, "error"), 300));
      }
      return body;
    } finally {
      http.disconnect();
    }
  }

  private static String read(@Nullable InputStream in, long deadline) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    for (int count = 0; in != null && count >= 0; count = in.read(buffer)) {
      all.write(buffer, 0, count);
      if (all.size() > MAX_BYTES || System.nanoTime() - deadline > 0) {
        throw new IOException(
            "the answer is too slow, or larger than " + (MAX_BYTES >> 20) + " MB");
      }
    }
    return all.toString(UTF_8);
  }

  private static JsonObject objectIn(String text) {
    try {
      return JsonParser.parseString(text) instanceof JsonObject object ? object : new JsonObject();
    } catch (JsonParseException e) {
      return new JsonObject();
    }
  }

  /** Empty if the key is missing. */
  static String textAt(JsonObject object, String key) {
    return object.get(key) instanceof JsonPrimitive value ? value.getAsString() : "";
  }

  /** Throws a {@link RuntimeException} unless the key has a list of objects. */
  static List<JsonObject> objectsAt(JsonObject object, String key) {
    return object.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  static String causeOf(IOException e) {
    return e instanceof UnknownHostException
        ? "its host is unknown"
        : requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
  }
}
