package io.routebox.worker.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.CacheKey;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.TableName;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.DerivedRead;
import io.routebox.engine.internal.derived.DerivedRead.Register;
import io.routebox.engine.internal.derived.DerivedRead.Step;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Regex;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.derived.Tape;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.derived.Values.Span;
import io.routebox.engine.internal.derived.Values.Special;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The keys of stored decisions, as they cross from a worker. The consumer evaluates derived reads,
 * so it bounds their work anew.
 */
public final class KeyFrames {
  private enum Form {
    READ,
    AVAILABILITY,
    QUESTION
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
    MEMBERS,
    REGISTER,
    REGEX,
    SYMBOL,
    BYTES,
    BIG_INTEGER
  }

  private KeyFrames() {}

  public static FrameWriter describe(FrameWriter frame, CompiledRule rule) {
    return frame
        .list(
            rule.cacheKeys(),
            (out, key) ->
                out.choice(key.kind())
                    .text(key.text())
                    .number(key.line())
                    .number(key.column())
                    .text(key.advice()))
        .list(
            rule.tables(),
            (out, table) -> out.text(table.name()).number(table.line()).number(table.column()));
  }

  public static List<CacheKey> descriptionsIn(FrameReader frame) throws ProtocolException {
    return frame.list(
        in ->
            new CacheKey(
                in.choice(CacheKey.Kind.values()), in.text(), in.place(), in.place(), in.text()));
  }

  /** What follows the {@linkplain #descriptionsIn descriptions}. */
  public static List<TableName> tablesIn(FrameReader frame) throws ProtocolException {
    return frame.list(in -> new TableName(in.text(), in.place(), in.place()));
  }

  public static FrameWriter of(Requests requests) {
    return new FrameWriter(Message.KEYS)
        .flag(requests.wasLifted())
        .list(requests.keys(), KeyFrames::write);
  }

  private static FrameWriter write(FrameWriter out, Object key) {
    if (key instanceof DerivedRead derived) {
      out.choice(Form.QUESTION)
          .choice(derived.dialect())
          .list(derived.steps(), KeyFrames::step)
          .list(derived.required(), KeyFrames::constant);
      return constant(out, derived.result());
    }
    Read read = (Read) key;
    return read.kind() == Read.Kind.AVAILABLE
        ? out.choice(Form.AVAILABILITY).number((Integer) requireNonNull(read.key()))
        : out.choice(Form.READ).read(read);
  }

  private static FrameWriter step(FrameWriter out, Step step) {
    return constant(constant(constant(out.choice(step.op()), step.a()), step.b()), step.c());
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
    } else if (value instanceof ConstantSet members) {
      return out.choice(Type.MEMBERS)
          .choice(members.kind())
          .list(members.items(), KeyFrames::constant);
    } else if (value instanceof Register register) {
      return out.choice(Type.REGISTER).number(register.number());
    } else if (value instanceof Regex regex) {
      return out.choice(Type.REGEX).text(regex.source()).text(regex.flags());
    } else if (value instanceof Values.Symbol symbol) {
      return out.choice(Type.SYMBOL).text(symbol.name());
    } else if (value instanceof Values.Bytes bytes) {
      return out.choice(Type.BYTES).text(bytes.latin1());
    } else if (value instanceof BigInteger whole) {
      return out.choice(Type.BIG_INTEGER).number(whole.intValueExact());
    }
    return out.choice(Type.SPECIAL).choice((Special) value);
  }

  /** The keys in a frame, after its flag. */
  public static List<Object> keysIn(FrameReader frame) throws ProtocolException {
    Map<Dialect, Tape> tapes = new EnumMap<>(Dialect.class);
    try {
      return frame.list(
          in ->
              switch (in.choice(Form.values())) {
                case READ -> in.read();
                case AVAILABILITY -> new Read(Read.Kind.AVAILABLE, null, (int) in.number());
                case QUESTION -> {
                  Dialect dialect = in.choice(Dialect.values());
                  Tape tape = tapes.computeIfAbsent(dialect, Tape::new);
                  if (tapes.size() > 1) {
                    throw new ProtocolException("questions in two languages");
                  }
                  yield derivedReadIn(in, dialect, tape);
                }
              });
    } catch (Tape.Refused | IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw new ProtocolException("a malformed question");
    }
  }

  private static DerivedRead derivedReadIn(FrameReader frame, Dialect dialect, Tape tape)
      throws ProtocolException {
    frame.list(
        in ->
            tape.append(
                new Step(
                    in.choice(Op.values()),
                    constantIn(in, dialect, true),
                    constantIn(in, dialect, true),
                    constantIn(in, dialect, true))));
    frame.list(in -> tape.require(constantIn(in, dialect, false)));
    return tape.ask(constantIn(frame, dialect, false));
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
      case REGISTER -> new Register((int) in.number());
      case REGEX -> Regex.of(dialect, in.text(), in.text());
      case SYMBOL -> new Values.Symbol(in.text());
      case BYTES -> Values.ofJava(dialect, in.text().getBytes(StandardCharsets.ISO_8859_1));
      case BIG_INTEGER -> BigInteger.valueOf(in.number() % (1L << Integer.SIZE));
      case MEMBERS -> {
        if (!outermost) {
          throw new ProtocolException("a list in a list");
        }
        yield ConstantSet.of(
            in.choice(ConstantSet.Kind.values()),
            in.list(item -> constantIn(item, dialect, false)));
      }
    };
  }
}
