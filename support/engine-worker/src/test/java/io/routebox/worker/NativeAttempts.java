package io.routebox.worker;

import com.sun.jna.Function;
import java.io.File;

/**
 * What code that has escaped could ask of the kernel directly. Each attempt is harmless if it
 * works.
 */
final class NativeAttempts {
  static {
    // A confined worker cannot unpack JNA's library, so the test has.
    System.setProperty("jna.nounpack", "true");
    System.setProperty(
        "jna.boot.library.path",
        new File(NativeAttempts.class.getResource("/libjnidispatch.so").getPath()).getParent());
  }

  private NativeAttempts() {}

  private static int call(String function, Object... arguments) {
    return Function.getFunction("c", function).invokeInt(arguments);
  }

  static boolean works(String attempt, long target) {
    return switch (attempt) {
      case "native" -> call("getpid") > 0;
      case "signal" -> call("kill", (int) target, 15) == 0;
      case "limit" -> call("prlimit", (int) target, 4, new long[2], null) == 0;
      // process_vm_readv, of no bytes at a null address. Without the right to look, it fails before
      // it faults.
      case "peek" ->
          call("process_vm_readv", (int) target, new long[] {0, 1}, 1L, new long[] {0, 1}, 1L, 0L)
                  < 0
              && com.sun.jna.Native.getLastError() == 14;
      case "fork" ->
          call(
                  "posix_spawn",
                  new int[1],
                  "/nonexistent",
                  null,
                  null,
                  new String[] {"x"},
                  new String[0])
              == 2;
      // With a null path, execve faults, unless it is refused first.
      case "exec" ->
          call("execve", null, null, null) < 0 && com.sun.jna.Native.getLastError() == 14;
      default -> throw new IllegalArgumentException(attempt);
    };
  }
}
