package io.routebox.worker.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.CacheKey;
import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.derived.Values.Members;
import io.routebox.engine.internal.derived.Values.Span;
import io.routebox.engine.internal.derived.Values.Special;
import java.math.BigDecimal;
import java.net.ProtocolException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;

/**
 * The keys of stored decisions, as they cross from a worker. The consumer evaluates terms, so it
 * takes only small ones.
 */
public final class KeyFrames {
  private enum Form {
    READ,
    AVAILABILITY,
    TERM
  }

  private enum Type {
    STRING,
    INTEGER,
    LONG,
    DOUBLE,
    BOOLEAN,
    DECIMAL,
    SPECIAL,
    VIEW,
    BIG,
    SPAN,
    ZONE,
    TIME,
    DAY,
    LOCAL,
    INSTANT,
    MOMENT,
    MEMBERS
  }

  private KeyFrames() {}

  public static FrameWriter describe(FrameWriter frame, List<CacheKey> keys) {
    return frame.list(
        keys,
        (out, key) ->
            out.choice(key.kind()).text(key.text()).number(key.line()).number(key.column()));
  }

  public static List<CacheKey> descriptionsIn(FrameReader frame) throws ProtocolException {
    return frame.list(
        in -> new CacheKey(in.choice(CacheKey.Kind.values()), in.text(), in.place(), in.place()));
  }

  public static FrameWriter of(List<Object> keys) {
    return new FrameWriter(Message.KEYS).list(keys, KeyFrames::write);
  }

  private static FrameWriter write(FrameWriter out, Object key) {
    if (key instanceof Term term) {
      return term(out.choice(Form.TERM).choice(term.dialect()), term);
    }
    Read read = (Read) key;
    return read.kind() == Read.Kind.AVAILABLE
        ? out.choice(Form.AVAILABILITY).number((Integer) requireNonNull(read.key()))
        : out.choice(Form.READ).read(read);
  }

  private static FrameWriter term(FrameWriter out, Term term) {
    out.choice(term.op());
    return term.op() == Op.CONSTANT
        ? constant(out, term.constant())
        : out.list(term.operands(), KeyFrames::term);
  }

  private static FrameWriter constant(FrameWriter out, Object value) {
    if (value instanceof String text) {
      return out.choice(Type.STRING).text(text);
    } else if (value instanceof Integer || value instanceof Long) {
      return out.choice(value instanceof Long ? Type.LONG : Type.INTEGER)
          .number(((Number) value).longValue());
    } else if (value instanceof Double real) {
      return out.choice(Type.DOUBLE).number(Double.doubleToLongBits(real));
    } else if (value instanceof Boolean truth) {
      return out.choice(Type.BOOLEAN).flag(truth);
    } else if (value instanceof BigDecimal decimal) {
      return out.choice(Type.DECIMAL)
          .number(decimal.unscaledValue().longValueExact())
          .number(decimal.scale());
    } else if (value instanceof View view) {
      return out.choice(Type.VIEW).choice(view);
    } else if (value instanceof Big big) {
      return out.choice(Type.BIG).number(big.value());
    } else if (value instanceof Span span) {
      return out.choice(Type.SPAN)
          .number(span.first())
          .number(span.last())
          .flag(span.exclusive())
          .flag(span.ofInts());
    } else if (value instanceof ZoneId zone) {
      return out.choice(Type.ZONE).text(zone.getId());
    } else if (value instanceof LocalTime time) {
      return out.choice(Type.TIME).number(time.toNanoOfDay());
    } else if (value instanceof LocalDate day) {
      return out.choice(Type.DAY).number(day.toEpochDay());
    } else if (value instanceof LocalDateTime local) {
      return out.choice(Type.LOCAL)
          .number(local.toLocalDate().toEpochDay())
          .number(local.toLocalTime().toNanoOfDay());
    } else if (value instanceof Values.Moment moment) {
      return out.choice(Type.MOMENT).text(moment.kind()).number(moment.millis());
    } else if (value instanceof Instant instant) {
      return out.choice(Type.INSTANT)
          .number(instant.getEpochSecond())
          .number(instant.getLong(java.time.temporal.ChronoField.NANO_OF_SECOND));
    } else if (value instanceof Members members) {
      return out.choice(Type.MEMBERS).list(members.items(), KeyFrames::constant);
    }
    return out.choice(Type.SPECIAL).choice((Special) value);
  }

  public static List<Object> keysIn(FrameReader frame) throws ProtocolException {
    try {
      return frame.list(
          in ->
              switch (in.choice(Form.values())) {
                case READ -> in.read();
                case AVAILABILITY -> new Read(Read.Kind.AVAILABLE, null, (int) in.number());
                case TERM -> termIn(in, in.choice(Dialect.values()), new int[1]);
              });
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw new ProtocolException("a malformed term");
    }
  }

  private static Term termIn(FrameReader in, Dialect dialect, int[] size) throws ProtocolException {
    if (++size[0] > Term.MAX_SIZE) {
      throw new ProtocolException("a term that is too large");
    }
    Op op = in.choice(Op.values());
    return op == Op.CONSTANT
        ? Term.leaf(op, dialect, constantIn(in, dialect, true))
        : Term.of(op, dialect, in.list(operand -> termIn(operand, dialect, size)));
  }

  private static Object constantIn(FrameReader in, Dialect dialect, boolean outermost)
      throws ProtocolException {
    return switch (in.choice(Type.values())) {
      case STRING -> dialect.of(in.text());
      case INTEGER -> Integer.valueOf((int) in.number());
      case LONG -> Long.valueOf(in.number());
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(in.number()));
      case BOOLEAN -> Boolean.valueOf(in.flag());
      case DECIMAL -> Values.ofJava(dialect, BigDecimal.valueOf(in.number(), (int) in.number()));
      case SPECIAL -> in.choice(Special.values());
      case VIEW -> in.choice(View.values());
      case BIG -> new Big(in.number());
      case SPAN -> new Span(in.number(), in.number(), in.flag(), in.flag());
      case ZONE -> ZoneId.of(in.text());
      case TIME -> LocalTime.ofNanoOfDay(in.number());
      case DAY -> LocalDate.ofEpochDay(in.number());
      case LOCAL -> LocalDate.ofEpochDay(in.number()).atTime(LocalTime.ofNanoOfDay(in.number()));
      case MOMENT -> new Values.Moment(in.text(), in.number());
      case INSTANT -> Instant.ofEpochSecond(in.number(), in.number());
      case MEMBERS -> {
        if (!outermost) {
          throw new ProtocolException("a list in a list");
        }
        yield Members.of(in.list(item -> constantIn(item, dialect, false)));
      }
    };
  }
}
