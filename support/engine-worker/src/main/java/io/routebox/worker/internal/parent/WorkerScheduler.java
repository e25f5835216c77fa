package io.routebox.worker.internal.parent;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares a pool's workers among its rules. While there are other rules, one worker is kept from
 * each, so that whatever a rule does with the rest, it holds nobody else up.
 */
final class Turns {
  /** One rule's use of the pool. */
  static final class Share {
    private int running;

    /**
     * Whether its last run may have cost a worker. It then waits for the replacement, so as not to
     * cost the other one too.
     */
    private boolean lostWorker;

    /**
     * How many of its runs were killed for being overdue. Those that were waiting meanwhile do not
     * start.
     */
    final AtomicInteger overdue = new AtomicInteger();
  }

  /** A caller's place in the queue. */
  static final class Ticket {
    private final Share share;

    private Ticket(Share share) {
      this.share = share;
    }
  }

  private final long maxWorkers;
  private final IntSupplier rules;
  private final Deque<Worker> idle = new ArrayDeque<>();
  private final Deque<Ticket> queue = new ArrayDeque<>();
  private int lent;

  Turns(long maxWorkers, IntSupplier rules) {
    this.maxWorkers = maxWorkers;
    this.rules = rules;
  }

  /** A worker, if one is free and nobody waits. */
  synchronized @Nullable Worker tryTake(Share share) {
    return queue.isEmpty() && mayRun(share) ? lend(share) : null;
  }

  synchronized Ticket enqueue(Share share) {
    Ticket ticket = new Ticket(share);
    queue.add(ticket);
    return ticket;
  }

  /** Waits a while for the ticket's turn: the first whose rule may run. */
  synchronized @Nullable Worker await(Ticket ticket, long millis) throws InterruptedException {
    long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (!queue.stream()
        .filter(waiting -> mayRun(waiting.share))
        .findFirst()
        .equals(Optional.of(ticket))) {
      long left = end - System.nanoTime();
      if (left <= 0) {
        return null;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return lend(ticket.share);
  }

  synchronized void leave(Ticket ticket) {
    queue.remove(ticket);
    notifyAll();
  }

  private boolean mayRun(Share share) {
    if (idle.isEmpty() || rules.getAsInt() <= 1 || maxWorkers == 1) {
      return !idle.isEmpty();
    }
    int working = idle.size() + lent;
    return share.running < Math.max(1, working - 1) && (!share.lostWorker || working > 1);
  }

  private Worker lend(Share share) {
    share.running++;
    lent++;
    return idle.pop();
  }

  /** Takes a worker back. One that is dead is dropped. */
  synchronized void giveBack(Share share, Worker worker, Worker.@Nullable Loss loss) {
    share.running--;
    share.lostWorker = loss != null && loss != Worker.Loss.MACHINE;
    lent--;
    if (loss == null) {
      idle.push(worker);
    }
    notifyAll();
  }

  /** Takes a particular worker, if it is idle. */
  synchronized boolean takeIfIdle(Share share, Worker worker) {
    boolean found = idle.remove(worker);
    if (found) {
      share.running++;
      lent++;
    }
    return found;
  }

  /** Takes a worker out of service, if it is idle. */
  synchronized boolean drop(Worker worker) {
    return idle.remove(worker);
  }

  synchronized void add(Worker worker) {
    idle.addLast(worker);
    notifyAll();
  }
}
