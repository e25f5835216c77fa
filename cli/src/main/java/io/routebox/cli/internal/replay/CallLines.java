package io.routebox.cli.internal.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import io.routebox.Call;
import io.routebox.cases.internal.Calls;
import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.internal.adapter.HttpCall;
import io.routebox.policy.Policy;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads calls from JSON Lines, one at a time. */
public final class CallLines {
  private static final List<String> KEYS =
      Stream.concat(Calls.KEYS.stream(), Stream.of("service")).toList();
  private static final int MAX_DEPTH = 100;
  private static final int MAX_VALUES = 1_000_000;

  /** A call, and how a report names it. */
  public record Numbered(String place, Call call) {}

  private final String source;
  private final Reader text;
  private final char[] buffer = new char[8192];
  private int at;
  private int end;
  private boolean afterReturn;
  private int values;
  private final boolean wide;
  private final String service;
  private final Predicate<String> hides;
  private int number;
  private long forOthers;

  /** Lines that name another {@code service} are passed over. */
  public CallLines(String source, InputStream stream, String service, Policy policy)
      throws IOException {
    hides = new HttpCall.Hiding(policy);
    this.service = service;
    this.source = source;
    InputStream in = new BufferedInputStream(stream);
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    wide = first >= 0xFE || first == 0 || second == 0;
    // Bytes stay bytes until their line is known, so that a bad one can be named.
    text =
        new InputStreamReader(
            in,
            !wide
                ? StandardCharsets.ISO_8859_1
                : first == 0xFF || second == 0
                    ? StandardCharsets.UTF_16LE
                    : StandardCharsets.UTF_16BE);
  }

  /** The next call, or null at the end. Blank lines and comments are skipped. */
  public @Nullable Numbered next() throws IOException {
    for (String raw = readLine(); raw != null; raw = readLine()) {
      String line = (wide ? raw : decode(raw)).replaceFirst("^\uFEFF", "").strip();
      if (!line.isEmpty() && !line.startsWith("#")) {
        Call call = parse(line);
        if (call != null) {
          return new Numbered("line " + number, call);
        }
        forOthers++;
      }
    }
    return null;
  }

  /** As {@link java.io.BufferedReader#readLine}, which would hold a line of any length. */
  private @Nullable String readLine() throws IOException {
    number++;
    StringBuilder line = new StringBuilder();
    while (true) {
      if (at == end) {
        at = 0;
        end = Math.max(0, text.read(buffer));
        if (end == 0) {
          return line.isEmpty() ? null : line.toString();
        }
      }
      at += afterReturn && buffer[at] == '\n' ? 1 : 0;
      afterReturn = false;
      int from = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      if (line.append(buffer, from, at - from).length() > InputLimit.CALL.bytes()) {
        throw error("the line " + InputLimit.CALL.complaint());
      }
      if (at < end) {
        afterReturn = buffer[at++] == '\r';
        return line.toString();
      }
    }
  }

  private String decode(String raw) {
    if (raw.chars().allMatch(c -> c < 0x80)) {
      return raw;
    }
    for (Charset charset : List.of(UTF_8, Charset.forName("GBK"))) {
      try {
        return charset
            .newDecoder()
            .decode(ByteBuffer.wrap(raw.getBytes(StandardCharsets.ISO_8859_1)))
            .toString();
      } catch (CharacterCodingException e) {
        // The next may fit.
      }
    }
    throw error("the line is neither UTF-8 nor GBK");
  }

  private DocumentException error(String reason) {
    return new DocumentException(source, number, 0, reason);
  }

  /** How many lines were for other services. */
  public long forOthers() {
    return forOthers;
  }

  /** Null if the call is for another service. */
  private @Nullable Call parse(String line) {
    JsonReader in = new JsonReader(new StringReader(line));
    in.setStrictness(Strictness.STRICT);
    values = 0;
    try {
      if (!(valueOf(in, 0, false) instanceof Map<?, ?> call)
          || in.peek() != JsonToken.END_DOCUMENT) {
        throw error("expected one object, such as {\"method\": \"find\", \"arguments\": [7]}");
      }
      for (Object key : call.keySet()) {
        if (!KEYS.contains(String.valueOf(key))) {
          throw error(
              "the key '"
                  + Text.shorten(String.valueOf(key), 40)
                  + "' is none of "
                  + String.join(", ", KEYS)
                  + Text.didYouMean(String.valueOf(key), KEYS));
        }
      }
      Object own = call.get("service");
      if (own != null && !(own instanceof String)) {
        throw error("'service' must be text");
      }
      return own == null || own.equals(service) ? Calls.of(call, hides, this::error) : null;
    } catch (IOException e) {
      Matcher column = Pattern.compile("column (\\d+)").matcher(String.valueOf(e.getMessage()));
      throw new DocumentException(
          source,
          number,
          column.find() ? Integer.parseInt(column.group(1)) : 0,
          "this is no JSON; each line holds one whole call");
    }
  }

  /** As in a case file. An attachment such as the version 1.10 stays as it is written. */
  private @Nullable Object valueOf(JsonReader in, int depth, boolean inAttachments)
      throws IOException {
    if (depth > MAX_DEPTH) {
      throw error("the call is nested more than " + MAX_DEPTH + " deep");
    }
    if (++values > MAX_VALUES) {
      throw error("the call holds more than " + MAX_VALUES + " values");
    }
    switch (in.peek()) {
      case BEGIN_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        for (in.beginArray(); in.hasNext(); ) {
          items.add(valueOf(in, depth + 1, false));
        }
        in.endArray();
        return items;
      }
      case BEGIN_OBJECT -> {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (in.beginObject(); in.hasNext(); ) {
          String name = in.nextName();
          if (entries.containsKey(name)) {
            throw error("the key '" + Text.shorten(name, 40) + "' is there twice");
          }
          entries.put(
              name,
              valueOf(
                  in,
                  depth + 1,
                  depth == 0
                      ? name.equals("attachments") || name.equals("headers")
                      : inAttachments && depth == 1));
        }
        in.endObject();
        return entries;
      }
      case NUMBER -> {
        String written = in.nextString();
        Object value = numberOf(written);
        return inAttachments && !value.toString().equals(written) ? written : value;
      }
      case BOOLEAN -> {
        return in.nextBoolean();
      }
      case NULL -> {
        in.nextNull();
        return null;
      }
      default -> {
        return in.nextString();
      }
    }
  }

  private static Object numberOf(String written) {
    if (written.chars().anyMatch(c -> c == '.' || c == 'e' || c == 'E')) {
      return Double.valueOf(written);
    }
    BigInteger whole = new BigInteger(written);
    return whole.bitLength() < Integer.SIZE
        ? (Object) whole.intValue()
        : whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
  }
}
