package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.internal.derived.Values.Bytes;
import io.routebox.engine.internal.derived.Values.Digest;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Set;
import java.util.zip.CRC32;

/** The operations on bytes, checksums and digests. */
final class Digests {
  private static final Set<String> ALGORITHMS = Set.of("MD5", "SHA-1", "SHA1", "SHA-256");

  private Digests() {}

  static Object apply(Op op, Object a, Object b) {
    return switch (op) {
      case BYTES ->
          a instanceof String text
                  && (b == NONE
                      || b.equals("UTF-8")
                      || b.equals("utf-8")
                      || b == Values.Special.UTF_8)
              ? Bytes.of(text.getBytes(UTF_8))
              : DECLINED;
      case CHECKSUM -> new Digest("", "");
      case DIGESTER ->
          a instanceof String name && ALGORITHMS.contains(name) ? new Digest(name, "") : DECLINED;
      case UPDATE ->
          a instanceof Digest digest
                  && b instanceof Bytes bytes
                  && digest.taken().length() <= Values.MAX_TEXT
              ? new Digest(digest.algorithm(), digest.taken().concat(bytes.latin1()))
              : DECLINED;
      case RESET -> a instanceof Digest digest ? new Digest(digest.algorithm(), "") : DECLINED;
      case DIGEST ->
          a instanceof Digest digest ? hash(digest.algorithm(), digest.taken()) : DECLINED;
      case HASHED -> a instanceof Bytes bytes ? hash((String) b, bytes.latin1()) : DECLINED;
      case HEX -> a instanceof Bytes bytes ? HexFormat.of().formatHex(bytes.array()) : DECLINED;
      case UNSIGNED ->
          a instanceof Bytes bytes && bytes.latin1().length() <= 32
              ? new BigInteger(1, bytes.array())
              : a instanceof String hex && hex.matches("\\p{XDigit}{1,64}")
                  ? new BigInteger(hex, 16)
                  : DECLINED;
      default -> a instanceof Bytes bytes ? (Object) crc32(bytes.latin1()) : DECLINED;
    };
  }

  /** The value of a checksum, by the name of its getter or its property. */
  static Object valueOf(Digest digest, Object name) {
    return digest.algorithm().isEmpty() && (name.equals("value") || name.equals("getValue"))
        ? (Object) crc32(digest.taken())
        : DECLINED;
  }

  private static long crc32(String latin1) {
    CRC32 sum = new CRC32();
    sum.update(latin1.getBytes(ISO_8859_1));
    return sum.getValue();
  }

  private static Object hash(String algorithm, String latin1) {
    try {
      return ALGORITHMS.contains(algorithm)
          ? Bytes.of(MessageDigest.getInstance(algorithm).digest(latin1.getBytes(ISO_8859_1)))
          : DECLINED;
    } catch (NoSuchAlgorithmException e) {
      return DECLINED;
    }
  }
}
