package io.routebox.internal.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.KeyGenerator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Replaces values by their HMAC-SHA256, so that without the key nobody can find an id by trying
 * all. A whole number stays one, and digits stay digits, so a rule such as {@code id % 100 < 5} can
 * still be replayed. For one thread only.
 */
final class Pseudonyms {
  private static final String ALGORITHM = "HmacSHA256";

  private final Mac mac;

  /** An empty key stands for a random one. */
  Pseudonyms(String key) {
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(
          key.isEmpty()
              ? KeyGenerator.getInstance(ALGORITHM).generateKey()
              : new SecretKeySpec(key.getBytes(UTF_8), ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every JVM has " + ALGORITHM, e);
    }
  }

  /** A number and its digits get the same hash, which is an int if they are. */
  Object of(Object value) {
    String text = value.toString();
    long hash = ByteBuffer.wrap(mac.doFinal(text.getBytes(UTF_8))).getLong();
    if (!text.matches("-?\\d+")) {
      return HexFormat.of().toHexDigits(hash);
    }
    // Every language counts exactly up to 53 bits.
    long number = hash >>> (new BigInteger(text).bitLength() < Integer.SIZE ? 33 : 11);
    return value instanceof Number ? (Object) number : Long.toString(number);
  }
}
