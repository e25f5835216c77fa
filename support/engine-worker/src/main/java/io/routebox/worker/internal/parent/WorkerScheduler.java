package io.routebox.worker.internal.parent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A fair scheduler of a pool's workers. While there are other rules, no rule may use every worker,
 * so a slow or hostile one cannot hold up the rest.
 */
final class WorkerScheduler {
  /** One rule's use of the pool. */
  static final class RuleUsage {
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
    private final RuleUsage usage;

    private Ticket(RuleUsage usage) {
      this.usage = usage;
    }
  }

  private final long maxWorkers;
  private final IntSupplier rules;

  @GuardedBy("this")
  private final Deque<Worker> idle = new ArrayDeque<>();

  @GuardedBy("this")
  private final Deque<Ticket> queue = new ArrayDeque<>();

  @GuardedBy("this")
  private int lent;

  WorkerScheduler(long maxWorkers, IntSupplier rules) {
    this.maxWorkers = maxWorkers;
    this.rules = rules;
  }

  /** A worker, if one is free and nobody waits. */
  synchronized @Nullable Worker tryTake(RuleUsage usage) {
    return queue.isEmpty() && mayRun(usage) ? lend(usage) : null;
  }

  synchronized Ticket enqueue(RuleUsage usage) {
    Ticket ticket = new Ticket(usage);
    queue.add(ticket);
    return ticket;
  }

  /** Waits a while for the ticket's turn: the first whose rule may run. */
  synchronized @Nullable Worker await(Ticket ticket, long millis) throws InterruptedException {
    long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (!isNext(ticket)) {
      long left = end - System.nanoTime();
      if (left <= 0) {
        return null;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return lend(ticket.usage);
  }

  @GuardedBy("this")
  private boolean isNext(Ticket ticket) {
    for (Ticket waiting : queue) {
      if (mayRun(waiting.usage)) {
        return waiting.equals(ticket);
      }
    }
    return false;
  }

  synchronized void leave(Ticket ticket) {
    queue.remove(ticket);
    notifyAll();
  }

  @GuardedBy("this")
  private boolean mayRun(RuleUsage usage) {
    if (idle.isEmpty() || rules.getAsInt() <= 1 || maxWorkers == 1) {
      return !idle.isEmpty();
    }
    int working = idle.size() + lent;
    return usage.running < Math.max(1, working - 1) && (!usage.lostWorker || working > 1);
  }

  @GuardedBy("this")
  private Worker lend(RuleUsage usage) {
    usage.running++;
    lent++;
    return idle.pop();
  }

  /** Takes a worker back. One that is dead is dropped. */
  synchronized void giveBack(RuleUsage usage, Worker worker, Worker.@Nullable Loss loss) {
    usage.running--;
    usage.lostWorker = loss != null && loss != Worker.Loss.MACHINE;
    lent--;
    if (loss == null) {
      idle.push(worker);
    }
    notifyAll();
  }

  /** Takes a particular worker, if it is idle. */
  synchronized boolean takeIfIdle(RuleUsage usage, Worker worker) {
    boolean found = idle.remove(worker);
    if (found) {
      usage.running++;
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
