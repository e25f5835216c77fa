package io.routebox.policy.internal.meter;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** The JVM's counters of what a platform thread has used. */
final class ThreadUsage {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  static {
    THREADS.setThreadCpuTimeEnabled(true);
    THREADS.setThreadAllocatedMemoryEnabled(true);
  }

  private ThreadUsage() {}

  static long allocatedByCurrentThread() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  static long allocatedBy(Thread thread) {
    return THREADS.getThreadAllocatedBytes(thread.getId());
  }

  static long cpuNanosOf(Thread thread) {
    return THREADS.getThreadCpuTime(thread.getId());
  }

  static long classesLoaded() {
    return ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
  }
}
