package io.routebox.internal.decide;

import io.routebox.Call;
import io.routebox.Capture;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.internal.capture.CallFile;
import io.routebox.rule.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * Copies the named fields of a sample of calls. It reads them as a rule would, so the policy's
 * {@code hide} and {@code accessors} hold. A caller only copies a few values: hashing and writing
 * come later, on another thread. Thread-safe.
 */
public final class CallCapture implements AutoCloseable {
  private static final int MAX_VALUES = 256;
  private static final int MAX_DEPTH = 8;
  private static final int MAX_TEXT = 2048;

  /** {@code names} lead from the argument or attachment at {@code start} to the value. */
  private record Field(Read start, List<String> names, boolean hashed) {
    static Field of(String text, boolean hashed) {
      String key = text.substring(text.indexOf('[') + 1, text.indexOf(']'));
      return text.startsWith("attachments")
          ? new Field(Read.ATTACHMENTS.entry(key), List.of(), hashed)
          : new Field(
              Read.ARGUMENTS.item(Integer.parseInt(key)),
              Stream.of(text.split("\\.")).skip(1).toList(),
              hashed);
    }
  }

  private final Capture settings;
  private final CallReader reader;
  private final List<Field> fields;
  private final CallFile file;

  public CallCapture(Capture settings, CallReader reader) {
    this.settings = settings;
    this.reader = reader;
    this.fields =
        Stream.concat(settings.fields().stream(), settings.hashed().stream())
            .filter(field -> field.contains("["))
            .map(field -> Field.of(field, settings.hashed().contains(field)))
            .toList();
    this.file = new CallFile(settings);
  }

  public boolean wants(String service) {
    return new Scope.Selector(settings.services(), List.of()).mayInclude(service);
  }

  /** Never waits and never throws. A call that cannot be copied as it is, is left out. */
  public void offer(String service, Call call) {
    if (ThreadLocalRandom.current().nextDouble() < settings.share() && file.hasRoom()) {
      try {
        file.add(new Copying().of(service, call));
      } catch (RuleException e) {
        file.leftOut(e.error().message());
      } catch (RuntimeException | Error e) {
        // The application's own message may hold data of the call.
        file.leftOut("reading a field threw " + e.getClass().getName());
      }
    }
  }

  @Override
  public void close() {
    file.close();
  }

  /** The copying of one call, into JSON's types. */
  private final class Copying {
    private int room = MAX_VALUES;

    Map<String, Object> of(String service, Call call) {
      Map<String, Object> line = new LinkedHashMap<>();
      if (settings.fields().contains("service")) {
        line.put("service", service);
      }
      if (settings.fields().contains("method")) {
        line.put("method", call.method());
      }
      List<Object> arguments = new ArrayList<>();
      Map<String, Object> attachments = new LinkedHashMap<>();
      for (Field field : fields) {
        Object start = reader.find(field.start(), call);
        if (start == Read.Shape.ABSENT) {
          continue;
        }
        if (field.start().key() instanceof Integer index) {
          // The arguments before it keep their places.
          arguments.addAll(
              Collections.nCopies(Math.max(0, index + 1 - arguments.size()), Read.Shape.NULL));
          arguments.set(index, copy(start, field.start(), field, 0, arguments.get(index)));
        } else {
          attachments.put(
              String.valueOf(field.start().key()),
              copy(start, field.start(), field, 0, Read.Shape.NULL));
        }
      }
      line.putAll(arguments.isEmpty() ? Map.of() : Map.of("arguments", arguments));
      line.putAll(attachments.isEmpty() ? Map.of() : Map.of("attachments", attachments));
      return line;
    }

    /**
     * Follows a field's names. Each object on the way becomes a map, which joins that of other
     * fields.
     */
    private Object copy(Object value, Read read, Field field, int step, Object soFar) {
      if (step == field.names().size()) {
        return whole(value, read, field.hashed(), 0);
      }
      Object answer = reader.answerFor(value);
      if (answer != Read.Shape.MAP && !(answer instanceof Read.Opaque)) {
        return Read.Shape.NULL;
      }
      String name = field.names().get(step);
      Read inner =
          new Read(answer == Read.Shape.MAP ? Read.Kind.ENTRY : Read.Kind.ACCESSOR, read, name);
      Map<Object, Object> map =
          new LinkedHashMap<>(soFar instanceof Map<?, ?> earlier ? earlier : Map.of());
      Object found = reader.findIn(value, inner);
      if (found != Read.Shape.ABSENT) {
        map.put(name, copy(found, inner, field, step + 1, map.getOrDefault(name, Read.Shape.NULL)));
      }
      return map;
    }

    private Object whole(Object value, Read read, boolean hashed, int depth) {
      Object answer = reader.answerFor(value);
      if (--room < 0
          || depth > MAX_DEPTH
          || (answer instanceof String text && text.length() > MAX_TEXT)) {
        throw new RuleException(
            RuleError.Kind.LIMIT, "a field is too large to record; name parts of it");
      }
      if (answer == Read.Shape.LIST) {
        List<Object> items = new ArrayList<>();
        for (Object item;
            (item = reader.findIn(value, read.item(items.size()))) != Read.Shape.ABSENT; ) {
          items.add(whole(item, read.item(items.size()), hashed, depth + 1));
        }
        return items;
      }
      if (answer == Read.Shape.MAP) {
        return entriesOf(value, read, hashed, depth);
      }
      if (answer instanceof Read.Opaque object && !object.hasText()) {
        throw new RuleException(
            RuleError.Kind.DENIED,
            "a field is an object of "
                + object.className()
                + "; name its parts, as in arguments[0].id");
      }
      Object scalar = answer instanceof Read.Opaque ? value.toString() : answer;
      return hashed && !(scalar instanceof Read.Shape) ? new CallFile.Secret(scalar) : scalar;
    }

    /** The keys of a hashed map may be ids too. */
    private Map<Object, Object> entriesOf(Object map, Read read, boolean hashed, int depth) {
      if (((Map<?, ?>) map).size() > room) {
        throw new RuleException(
            RuleError.Kind.LIMIT, "a field is too large to record; name parts of it");
      }
      Map<Object, Object> entries = new LinkedHashMap<>();
      for (Object key :
          (List<?>) reader.answerFor(reader.findIn(map, new Read(Read.Kind.KEYS, read, null)))) {
        Read entry = read.entry(key.toString());
        Object name = whole(key.toString(), entry, hashed, depth);
        entries.put(name, whole(reader.findIn(map, entry), entry, hashed, depth + 1));
      }
      return entries;
    }
  }
}
