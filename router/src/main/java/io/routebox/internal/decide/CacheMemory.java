package io.routebox.internal.decide;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds the bytes that all the decision caches of one Routebox hold. A cache that has to give way
 * starts afresh, which needs no bookkeeping on the cached path and follows a changing load.
 */
public final class CacheMemory {
  /** One router's cache. */
  public abstract static class Account {
    private final AtomicLong bytes = new AtomicLong();

    private volatile boolean freed;

    /** Whether the cache is to stay empty. */
    final boolean isFreed() {
      return freed;
    }

    /** The most that this cache may hold. */
    abstract long share();

    /** Drops all that is stored. */
    abstract void forget();

    private long clear() {
      forget();
      return bytes.getAndSet(0);
    }
  }

  private final long maxBytes;

  @GuardedBy("this")
  private final Set<Account> accounts = Collections.newSetFromMap(new WeakHashMap<>());

  /**
   * An upper bound on the bytes that all caches hold. It still counts those that were cleared or
   * dropped.
   */
  private final AtomicLong total = new AtomicLong();

  public CacheMemory(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  public boolean enabled() {
    return maxBytes > 0;
  }

  public synchronized void open(Account account) {
    accounts.add(account);
  }

  public synchronized void close(Account account) {
    accounts.remove(account);
  }

  /** Empties a cache for good. Calls that still come run their rules. */
  public void free(Account account) {
    account.freed = true;
    account.clear();
    close(account);
  }

  void charge(Account account, long bytes) {
    if (account.bytes.addAndGet(bytes) > Math.min(account.share(), maxBytes)) {
      account.clear();
    }
    if (total.addAndGet(bytes) > maxBytes) {
      sweep();
    }
  }

  /** Drops every stored decision. */
  public synchronized void clear() {
    accounts.forEach(Account::clear);
  }

  /** Counts again and, if the caches are nearly full, clears those that hold more than most. */
  private synchronized void sweep() {
    long held = heldBytes();
    if (held > maxBytes / 4 * 3) {
      long fair = maxBytes / 2 / Math.max(1, accounts.size());
      for (Account account : accounts) {
        if (account.bytes.get() > fair) {
          held -= account.clear();
        }
      }
    }
    total.set(held);
  }

  public synchronized long heldBytes() {
    return accounts.stream().mapToLong(account -> account.bytes.get()).sum();
  }
}
