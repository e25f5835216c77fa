package io.routebox.worker.internal.child;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The entry point of a child JVM. It is public only so that the JVM can start it. */
public final class WorkerMain {
  private static final long PARENT_CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private WorkerMain() {}

  /** Serves the parent until it closes the pipe or, if its process id is given, ends. */
  public static void main(String[] arguments) {
    OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
    System.setOut(System.err);
    if (arguments.length > 0) {
      endWith(ProcessHandle.of(Long.parseLong(arguments[0])));
    }
    try {
      new Server(new DataInputStream(System.in), out).serve();
    } catch (IOException e) {
      Runtime.getRuntime().halt(0);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  /** A worker that is stuck in a run would not notice the pipe's end. */
  private static void endWith(Optional<ProcessHandle> parent) {
    Thread watcher =
        new Thread(
            () -> {
              while (parent.isPresent() && parent.get().isAlive()) {
                LockSupport.parkNanos(PARENT_CHECK_NANOS);
              }
              Runtime.getRuntime().halt(0);
            });
    watcher.setDaemon(true);
    watcher.start();
  }
}
