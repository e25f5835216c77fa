package io.routebox.engine.internal.functions;

/**
 * The hashes behind {@code routing}. They are fixed for good: a change would move users between
 * lanes.
 */
public final class Hashes {
  private static final long FNV_BASIS = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private Hashes() {}

  /**
   * 64-bit FNV-1a over the UTF-16 units of the salt, U+FFFF and the key, and then Murmur3's
   * finalizer.
   */
  public static long of(String key, String salt) {
    return finish(feed(start(salt), key));
  }

  /** The hash of a number's decimal digits, without making them. */
  public static long of(long key, String salt) {
    long hash = key < 0 ? feed(start(salt), '-') : start(salt);
    long unit = 1;
    while (key / unit >= 10 || key / unit <= -10) {
      unit *= 10;
    }
    for (; unit > 0; unit /= 10) {
      hash = feed(hash, (char) ('0' + Math.abs(key / unit % 10)));
    }
    return finish(hash);
  }

  /** From 0 to {@code count} - 1, in the order of the hashes. */
  public static long bucket(long hash, long count) {
    return Math.multiplyHigh(hash, count) + ((hash >> 63) & count);
  }

  /** From 0 up to 100, in the order of the hashes. */
  public static double percentile(long hash) {
    return (double) (hash >>> 18) * 100 / (double) (1L << 46);
  }

  private static long start(String salt) {
    return feed(feed(FNV_BASIS, salt), (char) 0xFFFF);
  }

  private static long feed(long start, String text) {
    long hash = start;
    for (int i = 0; i < text.length(); i++) {
      hash = feed(hash, text.charAt(i));
    }
    return hash;
  }

  private static long feed(long hash, char unit) {
    return (hash ^ unit) * FNV_PRIME;
  }

  private static long finish(long hash) {
    long mixed = (hash ^ (hash >>> 33)) * 0xff51afd7ed558ccdL;
    mixed = (mixed ^ (mixed >>> 33)) * 0xc4ceb9fe1a85ec53L;
    return mixed ^ (mixed >>> 33);
  }

  /** MurmurHash3 for x86, with 32 bits. */
  public static int murmur3(byte[] data, int seed) {
    int hash = seed;
    for (int at = 0; at < data.length; at += 4) {
      int block = 0;
      for (int i = Math.min(at + 4, data.length) - 1; i >= at; i--) {
        block = (block << 8) | (data[i] & 0xff);
      }
      hash ^= Integer.rotateLeft(block * 0xcc9e2d51, 15) * 0x1b873593;
      hash = at + 4 <= data.length ? Integer.rotateLeft(hash, 13) * 5 + 0xe6546b64 : hash;
    }
    hash ^= data.length;
    hash = (hash ^ (hash >>> 16)) * 0x85ebca6b;
    hash = (hash ^ (hash >>> 13)) * 0xc2b2ae35;
    return hash ^ (hash >>> 16);
  }
}
