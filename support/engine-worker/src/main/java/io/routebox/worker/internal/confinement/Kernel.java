package io.routebox.worker.internal.confinement;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Makes the system calls that set up the confinement. */
final class Kernel {
  private static final boolean IS_ARM = System.getProperty("os.arch", "").equals("aarch64");

  private final Function syscall = Function.getFunction(Platform.C_LIBRARY_NAME, "syscall", 6 << 7);

  /**
   * Says why this platform cannot confine a worker, as far as that shows without asking the kernel.
   */
  static void checkPlatform() throws IOException {
    String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    if (!platform.matches("Linux on (amd64|aarch64)")) {
      throw new IOException("it needs Linux on x86-64 or ARM64, and this is " + platform);
    }
  }

  /**
   * Refuses musl. Its {@code java} starts itself a second time to set its library path, and the
   * filter allows one start and only the calls that glibc makes.
   */
  static void checkLibraries(List<Path> loaded) throws IOException {
    if (loaded.stream()
        .anyMatch(library -> library.getFileName().toString().matches("(ld-|libc\\.)musl.*"))) {
      throw new IOException(
          "it needs a JDK on glibc, and this one runs on musl, as on Alpine; use an image with glibc, or isolation 'process'");
    }
  }

  /** Of two values, the one for this processor. */
  static int pick(int onX86, int onArm) {
    return IS_ARM ? onArm : onX86;
  }

  /** Makes a call whose arguments are longs and pointers. */
  long call(String what, int number, Object... arguments) throws IOException {
    Object[] all = {(long) number, 0L, 0L, 0L, 0L, 0L, 0L};
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    long result = syscall.invokeLong(all);
    if (result < 0) {
      throw new IOException(what + " (errno " + Native.getLastError() + ")");
    }
    return result;
  }

  void prctl(String what, long option, Object... arguments) throws IOException {
    call(what, pick(157, 167), Stream.concat(Stream.of(option), Stream.of(arguments)).toArray());
  }
}
