package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Values.Copy;
import io.routebox.engine.internal.derived.Values.Part;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations that look into a call. Each makes the reads that its view makes. */
final class CallParts {
  private static final int MAX_SIZE = 512;
  private static final int MAX_COPIED = 16;
  private static final Part ARGUMENTS = new Part(Read.ARGUMENTS, Read.Shape.LIST);
  private static final Part ATTACHMENTS = new Part(Read.ATTACHMENTS, Read.Shape.MAP);

  private CallParts() {}

  /**
   * The one read of an argument or an attachment that constants name, which most terms start from.
   */
  static @Nullable Read readOf(Op op, Dialect dialect, List<Term> operands) {
    if (operands.size() < 2 || !operands.stream().skip(1).allMatch(CallParts::isKnown)) {
      return null;
    }
    Term holder = operands.get(0);
    Object key = operands.get(1).constant();
    if (op == Op.ATTACHMENT) {
      return isKnown(holder) && hasAttachments(holder.constant()) && key instanceof String name
          ? Read.ATTACHMENTS.entry(name)
          : null;
    }
    return (op == Op.ITEM || op == Op.INDEX || op == Op.GET)
            && holder.op() == Op.ARGUMENTS
            && holder.operands().equals(List.of(Term.leaf(Op.CONSTANT, dialect, View.INVOCATION)))
            && Numbers.isIndex(dialect, key)
            && Numbers.whole(key) >= 0
        ? Read.ARGUMENTS.item((int) Numbers.whole(key))
        : null;
  }

  private static boolean isKnown(Term term) {
    return term.op() == Op.CONSTANT && term.constant() != DECLINED;
  }

  private static boolean hasAttachments(Object value) {
    return value == View.INVOCATION || value == View.CONTEXT;
  }

  static Object apply(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    return switch (op) {
      case CONTEXT -> a == View.CONTEXT ? a : DECLINED;
      case ARGUMENTS -> a == View.INVOCATION ? ARGUMENTS : DECLINED;
      case ATTACHMENTS -> hasAttachments(a) ? ATTACHMENTS : DECLINED;
      case ATTACHMENT ->
          hasAttachments(a) && b instanceof String name
              ? attachment(dialect, call, Read.ATTACHMENTS.entry(name), c)
              : DECLINED;
      case SIZE -> sizeOf(dialect, call, a, (String) b);
      default ->
          !(a instanceof Part part)
              ? op == Op.ITEM && a instanceof Copy copy ? inCopy(dialect, copy, b) : DECLINED
              : part.shape() == Read.Shape.LIST
                  ? inList(op, dialect, call, part.read(), b)
                  : b instanceof String name ? named(op, dialect, call, part, name, c) : DECLINED;
    };
  }

  private static Object sizeOf(Dialect dialect, Read.Source call, Object value, String kinds) {
    if (value instanceof Part part) {
      return part.shape() == Read.Shape.LIST && (kinds.contains("list") || kinds.contains("part"))
          ? inList(Op.SIZE, dialect, call, part.read(), UNDEFINED)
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

  static Object attachment(Dialect dialect, Read.Source call, Read read, Object fallback) {
    Object answer = call.answer(read);
    boolean absent = answer == Read.Shape.ABSENT || answer == Read.Shape.NULL;
    if (fallback != UNDEFINED && (absent || answer.equals(""))) {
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
          absent && key != UNDEFINED
              ? valueAt(dialect, call, parent.entry(name))
              : valueOf(dialect, entry, answer);
      default -> DECLINED;
    };
  }

  private static boolean isMethod(String name) {
    return name.startsWith("get") || name.equals("toString") || name.equals("hasOwnProperty");
  }

  static Object valueAt(Dialect dialect, Read.Source call, Read read) {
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
