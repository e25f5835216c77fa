package io.routebox.centres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Sends requests to the first of a Nacos cluster's servers that answers, after logging in. */
public final class NacosConnection {
  private static final int MAX_REPLY_BYTES = 64 << 20;
  private static final List<String> LOGINS = List.of("/v1/auth/login", "/v3/auth/user/login");

  /** A server's answer. */
  public record Reply(int status, String body) {
    public boolean isOk() {
      return status == HttpURLConnection.HTTP_OK;
    }

    public boolean isDenied() {
      return status == HttpURLConnection.HTTP_UNAUTHORIZED
          || status == HttpURLConnection.HTTP_FORBIDDEN;
    }

    /** The body as an object, which is empty if it is none. */
    public JsonObject json() {
      try {
        return JsonParser.parseString(body) instanceof JsonObject object
            ? object
            : new JsonObject();
      } catch (JsonParseException e) {
        return new JsonObject();
      }
    }

    public IOException error() {
      return new IOException(
          "HTTP "
              + status
              + (isDenied()
                  ? "; give the username and password of a user who may do this, as parameters of the registry's URL. Nacos 3 wants them even with authentication off"
                  : status == HttpURLConnection.HTTP_NOT_FOUND
                          || status == HttpURLConnection.HTTP_GONE
                      ? "; neither of Nacos's config APIs is there. Check the port, which is not the console's, and 'contextPath'"
                      : isOk()
                          ? ", but its reply is not that of Nacos: " + body.strip()
                          : ": " + body.strip()));
    }
  }

  private final Address url;
  private final Deque<String> servers = new ArrayDeque<>();
  private final @Nullable SSLSocketFactory trusting;
  private @Nullable String token;

  public NacosConnection(Address url) {
    this.url = url;
    String authority = url.parameters().get("tls.ca");
    trusting = authority == null ? null : trusting(Path.of(authority));
    boolean tls =
        trusting != null
            || Boolean.parseBoolean(url.get("tls", ""))
            || Boolean.parseBoolean(url.get("tls.enable", ""));
    String context = url.get("contextPath", "nacos").replaceAll("^/|/$", "");
    for (String address : url.servers()) {
      servers.add(
          (tls ? "https://" : "http://") + address + (context.isEmpty() ? "" : "/" + context));
    }
  }

  /** Trusts the certificates in a PEM file, and no others. */
  private static SSLSocketFactory trusting(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        trusted.setCertificateEntry("ca" + trusted.size(), certificate);
      }
      TrustManagerFactory managers =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      managers.init(trusted);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, managers.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw new DocumentException(
          file.toString(), "'tls.ca' names no readable file of certificates in PEM");
    }
  }

  /**
   * With {@code casMd5}, the server takes a write only over the text that has this digest, or over
   * none.
   */
  public Reply send(String method, String path, Map<String, String> fields, @Nullable String casMd5)
      throws IOException {
    String user = url.parameters().get("username");
    if (token == null && user != null) {
      token = logIn(user, url.get("password", ""));
    }
    return exchange(method, path, fields, casMd5);
  }

  private String logIn(String user, String password) throws IOException {
    Reply refusal = null;
    for (String path : LOGINS) {
      Reply reply = exchange("POST", path, Map.of("username", user, "password", password), null);
      if (reply.isOk() && reply.json().get("accessToken") instanceof JsonPrimitive given) {
        return given.getAsString();
      }
      refusal = refusal != null && refusal.isDenied() ? refusal : reply;
    }
    throw requireNonNull(refusal).error();
  }

  private Reply exchange(
      String method, String path, Map<String, String> fields, @Nullable String casMd5)
      throws IOException {
    String form =
        fields.entrySet().stream()
            .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
            .collect(Collectors.joining("&"));
    for (; !servers.isEmpty(); servers.remove()) {
      try {
        Reply reply = request(method, servers.element() + path, form, casMd5);
        // A server that is starting, or a proxy in front of one that is down.
        if (servers.size() == 1 || reply.status() < HttpURLConnection.HTTP_BAD_GATEWAY) {
          return reply;
        }
      } catch (SSLException e) {
        throw new IOException(
            "TLS failed: "
                + Text.shorten(String.valueOf(e.getMessage()), 400)
                + "; 'tls.ca' names a PEM file of certificates to trust");
      } catch (SocketException | SocketTimeoutException | UnknownHostException e) {
        // A request that is sent again does no more than the first, so the next server may have it.
      }
    }
    throw new DocumentException(
        url.name(),
        "the registry cannot be reached; check its address, or add ?timeout=MILLIS to wait longer. A server with TLS needs ?tls=true");
  }

  private Reply request(String method, String address, String form, @Nullable String casMd5)
      throws IOException {
    boolean post = method.equals("POST");
    HttpURLConnection http =
        (HttpURLConnection)
            URI.create(post ? address : address + "?" + form)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    try {
      if (trusting != null && http instanceof HttpsURLConnection https) {
        https.setSSLSocketFactory(trusting);
      }
      http.setRequestMethod(method);
      http.setInstanceFollowRedirects(false);
      http.setConnectTimeout(url.timeoutMillis());
      http.setReadTimeout(url.timeoutMillis());
      if (token != null) {
        http.setRequestProperty("Authorization", "Bearer " + token);
      }
      if (casMd5 != null) {
        // Nacos ignores a form field of this name.
        http.setRequestProperty("casMd5", casMd5);
      }
      if (post) {
        http.setRequestProperty("Content-Type", "application/x-www-form-urlencoded; charset=UTF-8");
        http.setDoOutput(true);
        http.getOutputStream().write(form.getBytes(UTF_8));
      }
      int status = http.getResponseCode();
      InputStream body =
          status < HttpURLConnection.HTTP_BAD_REQUEST
              ? http.getInputStream()
              : http.getErrorStream();
      return new Reply(
          status, body == null ? "" : new String(body.readNBytes(MAX_REPLY_BYTES), UTF_8));
    } finally {
      http.disconnect();
    }
  }
}
