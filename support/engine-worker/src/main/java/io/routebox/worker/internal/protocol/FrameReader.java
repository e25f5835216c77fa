package io.routebox.worker.internal.protocol;

import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.ServiceUrl;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads one frame, trusting none of it: nothing is allocated beyond what the frame really holds,
 * and whatever is wrong with it ends in a {@link ProtocolException}.
 */
public final class FrameReader {
  private static final int MAX_READ_DEPTH = 100;
  private static final int MAX_ITEMS = 1 << 20;

  /** The types of answer to a {@link Read}. */
  enum Type {
    STRING(String.class),
    INTEGER(Integer.class),
    LONG(Long.class),
    DOUBLE(Double.class),
    BOOLEAN(Boolean.class),
    SHAPE(Read.Shape.class),
    OPAQUE(Read.Opaque.class),
    KEYS(List.class),
    BIG_INTEGER(BigInteger.class),
    BIG_DECIMAL(BigDecimal.class);

    private final Class<?> type;

    Type(Class<?> type) {
      this.type = type;
    }

    public static Type of(Object value) {
      for (Type candidate : values()) {
        if (candidate.type.isInstance(value)) {
          return candidate;
        }
      }
      throw new IllegalArgumentException("no answer: " + value.getClass());
    }
  }

  /** Reads one item of a list. */
  public interface Item<T> {
    T from(FrameReader in) throws ProtocolException;
  }

  private final ByteBuffer bytes;
  private final Message kind;

  private FrameReader(byte[] frame) throws ProtocolException {
    bytes = ByteBuffer.wrap(frame);
    kind = choice(Message.values());
  }

  public static FrameReader next(DataInputStream in, long maxBytes) throws IOException {
    int length = in.readInt();
    if (length < 1 || length > maxBytes) {
      throw new ProtocolException("a frame of " + length + " bytes");
    }
    byte[] frame = in.readNBytes(length);
    if (frame.length < length) {
      throw new EOFException();
    }
    return new FrameReader(frame);
  }

  public Message kind() {
    return kind;
  }

  public int size() {
    return bytes.capacity();
  }

  private ByteBuffer need(long size) throws ProtocolException {
    if (size < 0 || size > bytes.remaining()) {
      throw new ProtocolException("a frame that ends too soon");
    }
    return bytes;
  }

  public long number() throws ProtocolException {
    return need(Long.BYTES).getLong();
  }

  public boolean flag() throws ProtocolException {
    return need(1).get() != 0;
  }

  <T> T choice(T[] values) throws ProtocolException {
    int index = need(1).get();
    if (index < 0 || index >= values.length) {
      throw new ProtocolException("an unknown code, " + index);
    }
    return values[index];
  }

  private int count(int bytesEach) throws ProtocolException {
    int count = need(Integer.BYTES).getInt();
    need((long) count * bytesEach);
    return count;
  }

  public String text() throws ProtocolException {
    char[] text = new char[count(2)];
    for (int i = 0; i < text.length; i++) {
      text[i] = bytes.getChar();
    }
    return new String(text);
  }

  public <T> List<T> list(Item<T> each) throws ProtocolException {
    int count = count(1);
    if (count > MAX_ITEMS) {
      throw new ProtocolException("a list of " + count + " items");
    }
    List<T> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(each.from(this));
    }
    return items;
  }

  public Map<String, String> texts() throws ProtocolException {
    Map<String, String> map = new LinkedHashMap<>();
    // Providers repeat most of their parameters.
    list(in -> Map.entry(in.text().intern(), in.text().intern()))
        .forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    return map;
  }

  public BitSet bits() throws ProtocolException {
    byte[] packed = new byte[count(1)];
    bytes.get(packed);
    return BitSet.valueOf(packed);
  }

  public Map<Limit, Long> limits() throws ProtocolException {
    Map<Limit, Long> limits = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.values()) {
      limits.put(limit, number());
    }
    return limits;
  }

  public ServiceUrl url() throws ProtocolException {
    return ServiceUrl.of(text(), text(), (int) number(), text(), texts());
  }

  public Read read() throws ProtocolException {
    return read(0);
  }

  private Read read(int depth) throws ProtocolException {
    Read.Kind question = choice(Read.Kind.values());
    Type type = choice(Type.values());
    Type expected =
        switch (question) {
          case ITEM -> Type.INTEGER;
          case ENTRY, ACCESSOR, INSTANCE, TABLE -> Type.STRING;
          default -> Type.SHAPE;
        };
    if (type != expected || question == Read.Kind.AVAILABLE || depth > MAX_READ_DEPTH) {
      throw new ProtocolException("a malformed read");
    }
    Object key = answer(type);
    boolean inside =
        (type != Type.SHAPE && question != Read.Kind.TABLE)
            || question == Read.Kind.SIZE
            || question == Read.Kind.KEYS;
    if (flag() != inside) {
      throw new ProtocolException("a malformed read");
    }
    return new Read(question, inside ? read(depth + 1) : null, type == Type.SHAPE ? null : key);
  }

  /** Only workers read answers, which come from their parent. */
  public Object answer() throws ProtocolException {
    return answer(choice(Type.values()));
  }

  private Object answer(Type type) throws ProtocolException {
    return switch (type) {
      case STRING -> text();
      case INTEGER -> Integer.valueOf((int) number());
      case LONG -> Long.valueOf(number());
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(number()));
      case BOOLEAN -> Boolean.valueOf(flag());
      case SHAPE -> choice(Read.Shape.values());
      case OPAQUE -> new Read.Opaque(text());
      case KEYS -> list(FrameReader::answer);
      case BIG_INTEGER -> new BigInteger(text());
      case BIG_DECIMAL -> new BigDecimal(text());
    };
  }

  public Analysis analysis() throws ProtocolException {
    return new Analysis(
        list(FrameReader::text),
        Set.copyOf(list(in -> in.choice(CallData.values()))),
        flag(),
        list(FrameReader::text),
        list(FrameReader::text),
        list(
            in ->
                new RuleError(
                    in.choice(RuleError.Kind.values()), in.text(), in.place(), in.place())));
  }

  int place() throws ProtocolException {
    return (int) Math.max(0, Math.min(number(), MAX_ITEMS));
  }

  public RuleException error() throws ProtocolException {
    boolean repeatable = flag();
    Analysis analysis = analysis();
    if (analysis.violations().isEmpty()) {
      throw new ProtocolException("an error without a cause");
    }
    RuleError first = analysis.violations().get(0);
    return repeatable
        ? new RuleException(analysis)
        : RuleException.passing(first.kind(), first.message()).at(first.line(), first.column());
  }
}
