package io.routebox.engine.internal.functions;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.Text;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** IP addresses and their ranges. No name is ever resolved. */
public final class Addresses {
  private static final Pattern V4 = Pattern.compile("[0-9]{1,3}(\\.[0-9]{1,3}){3}");
  private static final Pattern WITH_PORT =
      Pattern.compile("\\[([^]]*)](?::[0-9]+)?|([^:]*):[0-9]+");

  private Addresses() {}

  /** The 4 or 16 bytes of an address, which may have a port; null for a name or anything else. */
  public static byte @Nullable [] parse(String written) {
    Matcher port = WITH_PORT.matcher(written);
    String text =
        port.matches() ? requireNonNullElse(port.group(1), String.valueOf(port.group(2))) : written;
    if (V4.matcher(text).matches()) {
      int[] parts = Stream.of(text.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
      return IntStream.of(parts).anyMatch(part -> part > 255)
          ? null
          : new byte[] {(byte) parts[0], (byte) parts[1], (byte) parts[2], (byte) parts[3]};
    }
    String plain = text.replaceFirst("%[\\w.-]+$", "");
    try {
      // In brackets, the JDK reads a literal or throws.
      return plain.contains(":") && plain.matches("[\\p{XDigit}:.]{2,45}")
          ? InetAddress.getByName("[" + plain + "]").getAddress()
          : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }

  /** Whether an address is in a range such as {@code 10.0.0.0/8}. A name is in none. */
  public static boolean inRange(String address, String cidr) {
    String[] parts = cidr.strip().split("/", -1);
    byte[] network = parse(parts[0]);
    int bits =
        network == null || parts.length > 2
            ? -1
            : parts.length == 1
                ? 8 * network.length
                : parts[1].matches("[0-9]{1,3}") ? Integer.parseInt(parts[1]) : -1;
    if (network == null || bits < 0 || bits > 8 * network.length) {
      throw new IllegalArgumentException(
          "'" + Text.shorten(cidr, 60) + "' is no address range such as 10.0.0.0/8");
    }
    byte[] host = parse(address);
    int spare = 8 * network.length - bits;
    return host != null
        && host.length == network.length
        && new BigInteger(1, host)
            .shiftRight(spare)
            .equals(new BigInteger(1, network).shiftRight(spare));
  }
}
