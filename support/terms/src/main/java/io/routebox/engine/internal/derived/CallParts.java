package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static io.routebox.engine.internal.derived.Values.Special.NULL;

import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Values.Bytes;
import io.routebox.engine.internal.derived.Values.Copy;
import io.routebox.engine.internal.derived.Values.Part;
import java.util.ArrayList;
import java.util.List;

/** The operations that look into a call. Each makes the reads that its view makes. */
final class CallParts {
  private static final int MAX_SIZE = 512;
  private static final int MAX_COPIED = 16;
  private static final Part ARGUMENTS = new Part(Read.ARGUMENTS, Read.Shape.LIST);
  private static final Part ATTACHMENTS = new Part(Read.ATTACHMENTS, Read.Shape.MAP);

  private CallParts() {}

  private static boolean hasAttachments(Object value) {
    return value == View.INVOCATION || value == View.CONTEXT;
  }

  static Object apply(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    return switch (op) {
      case ARGUMENTS -> a == View.INVOCATION ? ARGUMENTS : DECLINED;
      case ATTACHMENTS -> hasAttachments(a) ? ATTACHMENTS : DECLINED;
      case ATTACHMENT ->
          hasAttachments(a) && nameOf(b) instanceof String name
              ? attachment(dialect, call, Read.ATTACHMENTS.entry(name), c)
              : DECLINED;
      case METHOD -> a == View.INVOCATION ? dialect.of(call.answer(Read.METHOD)) : DECLINED;
      case SIZE -> sizeOf(dialect, call, a, (String) b);
      case ARRAY ->
          a instanceof Part part && part.shape() == Read.Shape.LIST
              ? inList(op, dialect, call, part.read(), b)
              : DECLINED;
      case COUNT -> a instanceof Copy copy ? (Object) copy.items().size() : DECLINED;

      default -> itemsOf(dialect, call, a);
    };
  }

  /** As {@code routing.lookup}. No table has an empty key, so that stands for null. */
  static Object lookUp(
      Dialect dialect, Read.Source call, Object table, Object key, Object fallback) {
    boolean plainFallback =
        fallback == NULL
            || fallback instanceof String
            || fallback instanceof Boolean
            || fallback instanceof Integer
            || fallback instanceof Long;
    if (!plainFallback
        || !(nameOf(table) instanceof String name)
        || !((Logic.isNull(key)
                ? ""
                : key instanceof String || Numbers.isWhole(key) ? Texts.of(key) : DECLINED)
            instanceof String text)) {
      return DECLINED;
    }
    Object value = call.answer(Read.row(name, text));
    return value == Read.Shape.NULL ? fallback : dialect.of(value);
  }

  /** Only Groovy goes through a text as it does through a list. */
  private static Object itemsOf(Dialect dialect, Read.Source call, Object value) {
    if (value instanceof String text) {
      return dialect == Dialect.GROOVY
          ? Texts.apply(Op.SPLIT, dialect, text, "", "list")
          : DECLINED;
    }
    if (value instanceof Bytes bytes) {
      return new Copy(
          "array", bytes.latin1().chars().mapToObj(code -> byteOf(dialect, code)).toList());
    }
    return value instanceof Copy copy && !copy.kind().equals("match")
        ? copy
        : apply(Op.ARRAY, dialect, call, value, NONE, NONE);
  }

  private static Object byteOf(Dialect dialect, int code) {
    return dialect == Dialect.GROOVY ? (Object) (byte) code : (Object) (long) (byte) code;
  }

  private static Object nameOf(Object key) {
    return key instanceof Values.Symbol symbol ? symbol.name() : key;
  }

  static Object lookInside(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    boolean byPlace = op == Op.ITEM || op == Op.GET || op == Op.INDEX;
    if (a instanceof Part part) {
      return part.shape() == Read.Shape.LIST
          ? byPlace ? inList(Op.ITEM, dialect, call, part.read(), b) : DECLINED
          : nameOf(b) instanceof String name
              ? named(byPlace ? Op.ITEM : op, dialect, call, part, name, c)
              : DECLINED;
    }
    if (a instanceof Json json) {
      return b instanceof String name ? json.look(op, dialect, name) : DECLINED;
    }
    if (a instanceof Values.Digest digest) {
      return op == Op.PROPERTY || op == Op.GETTER ? Digests.valueOf(digest, b) : DECLINED;
    }
    if (op == Op.GET) {
      return Numbers.isIndex(dialect, b)
          ? Times.time(Op.FIELD, dialect, call, a, "calendar", b)
          : DECLINED;
    }
    if (op == Op.INDEX && a instanceof String text) {
      return Texts.apply(Op.PIECE, dialect, text, b, c);
    }
    if (op == Op.INDEX && a instanceof Bytes bytes) {
      return Numbers.isIndex(dialect, b)
          ? byteOf(dialect, bytes.latin1().charAt((int) Numbers.whole(b)))
          : DECLINED;
    }
    return a instanceof Copy copy
            && (op == Op.INDEX || (op == Op.ITEM && !copy.kind().equals("match")))
        ? inCopy(dialect, copy, b)
        : DECLINED;
  }

  private static Object sizeOf(Dialect dialect, Read.Source call, Object value, String kinds) {
    if (value instanceof Part part) {
      return part.shape() == Read.Shape.LIST && (kinds.contains("list") || kinds.contains("part"))
          ? inList(Op.SIZE, dialect, call, part.read(), NONE)
          : DECLINED;
    }
    return value instanceof String text && kinds.contains("text")
        ? dialect.of(text.length())
        : value instanceof Copy copy && kinds.contains(copy.kind())
            ? dialect.of(copy.items().size())
            : DECLINED;
  }

  private static Object inCopy(Dialect dialect, Copy copy, Object index) {
    if (!Numbers.isIndex(dialect, index)) {
      return DECLINED;
    }
    long at = Numbers.whole(index);
    at += at < 0 && dialect != Dialect.JAVASCRIPT ? copy.items().size() : 0;
    return at >= 0 && at < copy.items().size() ? copy.items().get((int) at) : DECLINED;
  }

  private static Object attachment(Dialect dialect, Read.Source call, Read read, Object fallback) {
    Object answer = call.answer(read);
    boolean absent = answer == Read.Shape.ABSENT || answer == Read.Shape.NULL;
    if (fallback != NONE && (absent || answer.equals(""))) {
      return fallback instanceof String
              || fallback instanceof Integer
              || fallback instanceof Long
              || fallback == NULL
          ? fallback
          : DECLINED;
    }
    return absent ? NULL : answer instanceof Double ? DECLINED : Texts.of(dialect.of(answer));
  }

  private static Object inList(Op op, Dialect dialect, Read.Source call, Read list, Object index) {
    if (op == Op.ITEM) {
      return Numbers.isIndex(dialect, index) && Numbers.whole(index) >= 0
          ? valueAt(dialect, call, list.item((int) Numbers.whole(index)))
          : DECLINED;
    }
    if ((op != Op.SIZE && op != Op.ARRAY)
        || !(call.answer(new Read(Read.Kind.SIZE, list, null)) instanceof Integer size)) {
      return DECLINED;
    }
    if (op == Op.SIZE || size > MAX_COPIED) {
      return op == Op.SIZE && size <= MAX_SIZE ? dialect.of(size) : DECLINED;
    }
    List<Object> items = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      items.add(valueAt(dialect, call, list.item(i)));
    }
    return items.contains(DECLINED) ? DECLINED : new Copy("array", items);
  }

  /** {@code key} is where a map has the member, if that differs from its name. */
  private static Object named(
      Op op, Dialect dialect, Read.Source call, Part part, String name, Object key) {
    Read parent = part.read();
    if (part.shape() != Read.Shape.MAP) {
      return op == Op.PROPERTY || op == Op.GETTER
          ? valueAt(dialect, call, new Read(Read.Kind.ACCESSOR, parent, name))
          : DECLINED;
    }
    Read entry = parent.entry(key instanceof String first ? first : name);
    Object answer = call.answer(entry);
    boolean absent = answer == Read.Shape.ABSENT;
    // In JavaScript, a map has methods by some of the names that it has no value for.
    if (answer == DECLINED
        || (dialect == Dialect.JAVASCRIPT
            && answer instanceof Read.Shape
            && isMethod(name)
            && op != Op.GETTER)) {
      return DECLINED;
    }
    return switch (op) {
      case HAS_KEY -> !absent;
      case ITEM -> valueOf(dialect, entry, answer);
      case GETTER -> absent ? DECLINED : valueOf(dialect, entry, answer);
      case PROPERTY ->
          absent && key != NONE
              ? valueAt(dialect, call, parent.entry(name))
              : valueOf(dialect, entry, answer);
      default -> DECLINED;
    };
  }

  private static boolean isMethod(String name) {
    return name.startsWith("get") || name.equals("toString") || name.equals("hasOwnProperty");
  }

  private static Object valueAt(Dialect dialect, Read.Source call, Read read) {
    return valueOf(dialect, read, call.answer(read));
  }

  private static Object valueOf(Dialect dialect, Read read, Object answer) {
    if (answer == Read.Shape.ABSENT || answer == Read.Shape.NULL) {
      return NULL;
    }
    return answer instanceof Read.Shape || answer instanceof Read.Opaque
        ? new Part(read, answer)
        : dialect.of(answer);
  }
}
