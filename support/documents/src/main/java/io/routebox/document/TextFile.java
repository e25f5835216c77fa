package io.routebox.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one place where bytes become text: UTF-8, UTF-16, UTF-32 or GBK, with any line ending. */
public final class TextFile {
  private static final int MAX_LINES = 500_000;

  /** A line without the space around it, and its number from 1. */
  public record Line(int number, String text) {}

  private TextFile() {}

  /** The lines of a text, apart from blank ones and {@code #} comments. */
  public static List<Line> lines(String text) {
    List<String> all = text.lines().toList();
    return IntStream.range(0, all.size())
        .mapToObj(i -> new Line(i + 1, all.get(i).replace('\u00A0', ' ').strip()))
        .filter(line -> !line.text().isEmpty() && !line.text().startsWith("#"))
        .toList();
  }

  /**
   * Reads a file. The result has no byte-order mark, and its lines end in a line feed.
   *
   * @throws DocumentException if the file is missing, too large or in no known encoding
   */
  public static String read(Path file) {
    return read(file, InputLimit.OTHER);
  }

  /** Like {@link #read(Path)}, for a kind of input that has a lower limit. */
  public static String read(Path file, InputLimit limit) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw new DocumentException(name, "is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(name, in, limit);
    } catch (NoSuchFileException e) {
      throw new DocumentException(name, "no such file");
    } catch (AccessDeniedException e) {
      throw new DocumentException(name, "permission denied");
    } catch (IOException e) {
      throw new DocumentException(name, "cannot be read: " + e.getMessage());
    }
  }

  /** Like {@link #read(Path)}, for a stream that the caller closes. */
  public static String read(String name, InputStream in) throws IOException {
    return read(name, in, InputLimit.OTHER);
  }

  private static String read(String name, InputStream in, InputLimit limit) throws IOException {
    byte[] bytes = in.readNBytes(limit.bytes() + 1);
    if (bytes.length > limit.bytes()) {
      throw new DocumentException(name, limit.complaint());
    }
    String text = decode(name, bytes);
    if (text.indexOf('\0') >= 0) {
      throw new DocumentException(name, "holds NUL bytes, so it is not a text file");
    }
    text = text.replace("\r\n", "\n").replace('\r', '\n');
    if (text.length() > MAX_LINES && text.chars().filter(c -> c == '\n').count() > MAX_LINES) {
      throw new DocumentException(
          name, "has more than " + MAX_LINES + " lines, which is the limit for any file");
    }
    // Files that were joined with cat have a mark at the start of later lines too.
    return text.indexOf('\uFEFF') < 0 ? text : text.replaceAll("(?m)^\uFEFF+", "");
  }

  private static String decode(String name, byte[] bytes) {
    Charset wide = wideCharset(bytes);
    if (wide != null) {
      return strictly(wide, bytes)
          .orElseThrow(
              () ->
                  new DocumentException(name, "starts as " + wide + " but is cut off or damaged"));
    }
    return strictly(UTF_8, bytes)
        .or(() -> strictly(Charset.forName("GB18030"), bytes).filter(TextFile::isChinese))
        .orElseThrow(
            () ->
                new DocumentException(
                    name,
                    firstBadLine(bytes),
                    0,
                    "the text is not UTF-8, UTF-16 or GBK; save the file as UTF-8"));
  }

  private static @Nullable Charset wideCharset(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    // Without a mark, UTF-16 shows as a zero byte beside the first ASCII character.
    if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return null;
  }

  /** Western code pages often decode as GBK too, but then mostly to its rare characters. */
  private static boolean isChinese(String text) {
    var common = Charset.forName("GB2312").newEncoder();
    return text.chars().filter(c -> c > 0x7f).map(c -> common.canEncode((char) c) ? 1 : -1).sum()
        > 0;
  }

  private static Optional<String> strictly(Charset charset, byte[] bytes) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static int firstBadLine(byte[] bytes) {
    String lossy = new String(bytes, UTF_8);
    return 1 + (int) lossy.chars().takeWhile(c -> c != 0xFFFD).filter(c -> c == '\n').count();
  }
}
