package io.routebox.internal.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.policy.Policy;
import java.net.URI;
import java.net.URLDecoder;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request as rules see it. The method is the request's, the arguments are its path and its
 * query, and the attachments are its headers. Of a header or a parameter that is there twice, the
 * first counts. The body is no part of it.
 */
public final class HttpCall implements Call {
  /** A request's headers. */
  public interface Headers {
    /** Looks a name up in any letter case. */
    @Nullable String first(String name);

    Collection<String> names();
  }

  /** A policy's verdicts on names, which take many comparisons each. Thread-safe. */
  public static final class Hiding implements Predicate<String> {
    private static final int MAX_KNOWN = 1024;

    private final Policy policy;
    private final Map<String, Boolean> known = new ConcurrentHashMap<>();

    public Hiding(Policy policy) {
      this.policy = policy;
    }

    @Override
    public boolean test(String name) {
      Boolean hidden = known.get(name);
      if (hidden == null) {
        hidden = policy.hidesHeader(name);
        if (known.size() < MAX_KNOWN && name.length() < 100) {
          known.put(name, hidden);
        }
      }
      return hidden;
    }
  }

  private static final List<String> TYPES = List.of("java.lang.String", "java.util.Map");

  private final String method;
  private final URI url;
  private final Headers headers;
  private final Predicate<String> hides;
  private final Map<String, String> attachments = new HeaderMap();

  /** Immutable, so a race only makes it twice. */
  private @Nullable List<?> arguments;

  public HttpCall(String method, URI url, Headers headers, Predicate<String> hides) {
    this.method = method;
    this.url = url;
    this.headers = headers;
    this.hides = hides;
  }

  public static Headers headersOf(Map<String, ?> given) {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    given.forEach((name, value) -> all.putIfAbsent(name, String.valueOf(value)));
    return new Headers() {
      @Override
      public @Nullable String first(String name) {
        return all.get(name);
      }

      @Override
      public Collection<String> names() {
        return all.keySet();
      }
    };
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public List<?> arguments() {
    List<?> known = arguments;
    if (known == null) {
      String path = requireNonNullElse(url.getPath(), "");
      known = List.of(path.isEmpty() ? "/" : path, queryOf(url.getRawQuery()));
      arguments = known;
    }
    return known;
  }

  private Map<String, String> queryOf(@Nullable String query) {
    if (query == null) {
      return Map.of();
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String pair : query.split("&", -1)) {
      int equals = pair.indexOf('=');
      // A URI has only well-formed escapes.
      String name = URLDecoder.decode(equals < 0 ? pair : pair.substring(0, equals), UTF_8);
      if (!name.isEmpty() && !hides.test(name)) {
        parameters.putIfAbsent(
            name, equals < 0 ? "" : URLDecoder.decode(pair.substring(equals + 1), UTF_8));
      }
    }
    return Collections.unmodifiableMap(parameters);
  }

  @Override
  public Map<String, ?> attachments() {
    return attachments;
  }

  @Override
  public List<String> parameterTypes() {
    return TYPES;
  }

  /** It lists the names in lower case. */
  private final class HeaderMap extends AbstractMap<String, String> {
    @Override
    public @Nullable String get(Object key) {
      return key instanceof String name && !hides.test(name) ? headers.first(name) : null;
    }

    @Override
    public boolean containsKey(Object key) {
      return get(key) != null;
    }

    @Override
    public Set<Entry<String, String>> entrySet() {
      Map<String, String> shown = new TreeMap<>();
      headers
          .names()
          .forEach(
              name ->
                  Optional.ofNullable(get(name))
                      .ifPresent(value -> shown.put(name.toLowerCase(Locale.ROOT), value)));
      return Collections.unmodifiableMap(shown).entrySet();
    }
  }
}
