package io.routebox.internal.source;

import io.routebox.document.DocumentException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Bytes as gzip in Base64, since Dubbo's clients read nothing but text from a config centre. */
public final class Packing {
  private Packing() {}

  public static String pack(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(packed.toByteArray());
  }

  /** Throws a {@link DocumentException} for a text that is damaged, or unfolds into too much. */
  public static byte[] unpack(String source, String text, int maxBytes) {
    try (InputStream in =
        new GZIPInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(text.strip())))) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new DocumentException(source, "unfolds into more than " + (maxBytes >> 20) + " MB");
      }
      return bytes;
    } catch (IOException | IllegalArgumentException e) {
      throw new DocumentException(source, "is damaged or cut short");
    }
  }

  /**
   * The rest of a text whose first line is {@code routebox-KIND FORMAT}.
   *
   * @throws DocumentException if it is of another kind or format
   */
  public static String after(String kind, int format, String source, String text) {
    Matcher header = Pattern.compile("routebox-" + kind + " (\\d{1,9})\\s").matcher(text);
    if (!header.lookingAt()) {
      throw new DocumentException(source, "is no " + kind + " of a bundle");
    }
    checkFormat(source, Integer.parseInt(header.group(1)), format);
    return text.substring(header.end());
  }

  static void checkFormat(String source, long found, int known) {
    if (found != known) {
      throw new DocumentException(
          source,
          "is in format " + found + ", and this Routebox reads format " + known + "; upgrade it");
    }
  }
}
