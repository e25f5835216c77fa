package io.routebox.worker.internal.protocol;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Analysis;
import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ServiceUrl;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Builds one frame. {@link FrameReader} has the inverse of each method. */
public final class FrameWriter {
  private ByteBuffer bytes = ByteBuffer.allocate(256).putInt(0);

  public FrameWriter(Message kind) {
    choice(kind);
  }

  private ByteBuffer room(int size) {
    if (bytes.remaining() < size) {
      bytes =
          ByteBuffer.allocate(Math.max(bytes.capacity() * 2, bytes.position() + size))
              .put(bytes.flip());
    }
    return bytes;
  }

  public FrameWriter number(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public FrameWriter flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  FrameWriter choice(Enum<?> value) {
    room(1).put((byte) Arrays.asList(value.getDeclaringClass().getEnumConstants()).indexOf(value));
    return this;
  }

  /** As UTF-16, which keeps a lone surrogate. */
  public FrameWriter text(String value) {
    ByteBuffer out = room(Integer.BYTES + 2 * value.length()).putInt(value.length());
    for (int i = 0; i < value.length(); i++) {
      out.putChar(value.charAt(i));
    }
    return this;
  }

  public <T> FrameWriter list(Collection<T> items, BiConsumer<FrameWriter, T> each) {
    room(Integer.BYTES).putInt(items.size());
    items.forEach(item -> each.accept(this, item));
    return this;
  }

  public FrameWriter texts(Map<String, String> map) {
    return list(map.entrySet(), (out, entry) -> out.text(entry.getKey()).text(entry.getValue()));
  }

  public FrameWriter bits(BitSet value) {
    byte[] packed = value.toByteArray();
    room(Integer.BYTES + packed.length).putInt(packed.length).put(packed);
    return this;
  }

  public FrameWriter limits(Sandbox sandbox) {
    for (Limit limit : Limit.values()) {
      number(sandbox.limit(limit));
    }
    return this;
  }

  public FrameWriter url(ServiceUrl url) {
    return text(url.protocol())
        .text(url.host())
        .number(url.port())
        .text(url.path())
        .texts(url.parameters());
  }

  public FrameWriter read(Read read) {
    Read parent = read.parent();
    choice(read.kind())
        .answer(requireNonNullElse(read.key(), Read.Shape.ABSENT))
        .flag(parent != null);
    return parent == null ? this : read(parent);
  }

  public FrameWriter answer(Object value) {
    FrameReader.Type type = FrameReader.Type.of(value);
    choice(type);
    return switch (type) {
      case STRING, BIG_INTEGER, BIG_DECIMAL -> text(value.toString());
      case INTEGER, LONG -> number(((Number) value).longValue());
      case DOUBLE -> number(Double.doubleToLongBits((Double) value));
      case BOOLEAN -> flag((Boolean) value);
      case SHAPE -> choice((Read.Shape) value);
      case OPAQUE -> text(((Read.Opaque) value).className());
      case KEYS -> list((List<?>) value, (out, key) -> out.answer(requireNonNull(key)));
    };
  }

  public FrameWriter analysis(Analysis analysis) {
    return list(analysis.members(), FrameWriter::text)
        .list(analysis.callData(), FrameWriter::choice)
        .flag(analysis.maySelectNobody())
        .list(analysis.unknowns(), FrameWriter::text)
        .list(analysis.warnings(), FrameWriter::text)
        .list(
            analysis.violations(),
            (out, error) ->
                out.choice(error.kind())
                    .text(error.message())
                    .number(error.line())
                    .number(error.column()));
  }

  public FrameWriter error(RuleException error) {
    return flag(error.repeatable()).analysis(error.analysis());
  }

  /** Writes the frame, and leaves flushing to the caller. */
  public void writeTo(OutputStream out) throws IOException {
    out.write(bytes.putInt(0, bytes.position() - Integer.BYTES).array(), 0, bytes.position());
  }
}
