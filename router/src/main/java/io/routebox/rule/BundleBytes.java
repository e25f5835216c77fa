package io.routebox.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.document.DocumentException;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The one form of a bundle in bytes, which a revision stores and is named after. Numbers are
 * big-endian ints, a list starts with its size, and a text is a list of bytes in UTF-8.
 *
 * <pre>
 * bundle: format, name, rules, tables
 * rule:   name, kind, type, text, services, applications, priority, force, enabled, shadow, until
 * table:  name, keys in order, their values
 * </pre>
 *
 * <p>Whoever can write the registry can write these bytes, so reading trusts none of them.
 */
final class BundleBytes {
  private static final int FORMAT = 1;

  private BundleBytes() {}

  static byte[] of(String name, List<Rule> rules, Map<String, Table> tables) {
    Writer out = new Writer().number(FORMAT).text(name).number(rules.size());
    for (Rule rule : rules) {
      Scope.Selector scope = (Scope.Selector) rule.scope();
      out.text(rule.key().orElseThrow())
          .text(rule.kind())
          .text(rule.type())
          .text(rule.text())
          .texts(scope.services())
          .texts(scope.applications())
          .number(rule.priority())
          .number(rule.force() ? 1 : 0)
          .number(rule.enabled() ? 1 : 0)
          .number(rule.shadow() ? 1 : 0)
          .text(rule.until().map(Instant::toString).orElse(""));
    }
    out.number(tables.size());
    tables.forEach((table, content) -> out.text(table).bytes.writeBytes(content.bytes()));
    return out.bytes.toByteArray();
  }

  /** Keys and values stand apart, because each compress best among their like. */
  static byte[] of(Map<String, String> rows) {
    List<Map.Entry<String, String>> sorted = new ArrayList<>(rows.entrySet());
    sorted.sort(Map.Entry.comparingByKey());
    Writer out = new Writer().number(sorted.size());
    sorted.forEach(row -> out.text(row.getKey()));
    sorted.forEach(row -> out.text(row.getValue()));
    return out.bytes.toByteArray();
  }

  /** UTF-8 has no form for half a surrogate pair. */
  static boolean canCarry(String text) {
    return new String(text.getBytes(UTF_8), UTF_8).equals(text);
  }

  private static final class Writer {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ByteBuffer number = ByteBuffer.allocate(Integer.BYTES);

    @SuppressWarnings("ByteBufferBackingArray") // The buffer is the whole array.
    Writer number(int value) {
      bytes.writeBytes(number.putInt(0, value).array());
      return this;
    }

    Writer text(String value) {
      byte[] encoded = value.getBytes(UTF_8);
      number(encoded.length).bytes.writeBytes(encoded);
      return this;
    }

    Writer texts(List<String> values) {
      number(values.size());
      values.forEach(this::text);
      return this;
    }
  }

  static Bundle parse(String source, byte[] bytes) {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      int format = in.getInt();
      if (format != FORMAT) {
        throw new DocumentException(
            source,
            "the bundle is in format "
                + format
                + ", and this Routebox reads format "
                + FORMAT
                + "; upgrade it");
      }
      String name = text(in);
      check(Bundle.isName(name));
      List<Draft> drafts = new ArrayList<>();
      Set<String> names = new HashSet<>();
      for (int left = size(in, Bundle.MAX_RULES); left > 0; left--) {
        Draft draft = rule(in);
        check(names.add(draft.shadow + " " + draft.key));
        drafts.add(draft);
      }
      Map<String, Table> tables = new HashMap<>();
      for (int left = size(in, Bundle.MAX_TABLES), room = Bundle.MAX_ROWS; left > 0; left--) {
        String table = text(in);
        List<String> keys = texts(in, room);
        room -= keys.size();
        // In their order, the rows are quick to sort again.
        Map<String, String> rows = new LinkedHashMap<>();
        keys.forEach(key -> check(!key.isEmpty() && rows.put(key, text(in)) == null));
        tables.put(table, new Table(rows));
      }
      check(!in.hasRemaining());
      return new Bundle(source, name, drafts, tables);
    } catch (BufferUnderflowException | IllegalArgumentException | DateTimeException e) {
      throw new DocumentException(source, "the bundle is damaged");
    }
  }

  private static Draft rule(ByteBuffer in) {
    String name = text(in);
    String kind = text(in);
    String type = text(in);
    Draft draft = new Draft(kind, text(in));
    check(Manifest.isName(name) && (kind.equals(Rule.SCRIPT) || kind.equals(Rule.CONDITION)));
    draft.key = name;
    draft.language = type;
    draft.scope = new Scope.Selector(patterns(in), patterns(in));
    draft.priority = in.getInt();
    draft.force = size(in, 1) == 1;
    draft.enabled = size(in, 1) == 1;
    draft.shadow = size(in, 1) == 1;
    String until = text(in);
    draft.until = until.isEmpty() ? null : Manifest.instantOf(until);
    return draft;
  }

  private static List<String> patterns(ByteBuffer in) {
    List<String> patterns = texts(in, Manifest.MAX_PATTERNS);
    check(patterns.stream().allMatch(Manifest::isPattern));
    return patterns;
  }

  private static int size(ByteBuffer in, int most) {
    int size = in.getInt();
    check(size >= 0 && size <= most);
    return size;
  }

  private static String text(ByteBuffer in) {
    byte[] encoded = new byte[size(in, in.remaining())];
    in.get(encoded);
    return new String(encoded, UTF_8);
  }

  private static List<String> texts(ByteBuffer in, int most) {
    List<String> texts = new ArrayList<>();
    for (int left = size(in, most); left > 0; left--) {
      texts.add(text(in));
    }
    return texts;
  }

  private static void check(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException();
    }
  }
}
