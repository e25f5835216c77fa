package io.routebox.worker.internal.confinement;

import com.sun.jna.Memory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A Landlock ruleset: the calling thread, and any program that it starts, may read the listed
 * files, and may do nothing to any other.
 */
final class LandlockRuleset {
  private static final int CREATE_RULESET = 444;
  private static final int ADD_RULE = 445;
  private static final int RESTRICT_SELF = 446;
  private static final long EXECUTE = 1;
  private static final long READ_FILE = 4;
  private static final long READ_FOLDER = 8;

  /**
   * All that the first version of Landlock can restrict. {@link SeccompFilter} refuses what later
   * ones added.
   */
  private static final long ALL_RIGHTS = (1 << 13) - 1;

  private static final long O_PATH_CLOEXEC = 0x200000 | 0x80000;
  private static final long AT_FDCWD = -100;

  private final Kernel kernel;
  private final long ruleset;

  LandlockRuleset(Kernel kernel) throws IOException {
    this.kernel = kernel;
    ruleset =
        kernel.call(
            "the kernel has no Landlock, which needs Linux 5.13 or later with it turned on, and a container that lets it through",
            CREATE_RULESET,
            new long[] {ALL_RIGHTS},
            8L);
  }

  /** Lets a file, or all that is in a folder, be read. */
  void allowReading(Path path) throws IOException {
    allow(path, Files.isDirectory(path) ? READ_FILE | READ_FOLDER : READ_FILE);
  }

  void allowRunning(Path program) throws IOException {
    allow(program, READ_FILE | EXECUTE);
  }

  private void allow(Path path, long rights) throws IOException {
    long file =
        kernel.call(
            "cannot open " + path, Kernel.pick(257, 56), AT_FDCWD, path.toString(), O_PATH_CLOEXEC);
    try (Memory rule = new Memory(12)) {
      rule.setLong(0, rights);
      rule.setInt(8, (int) file);
      kernel.call("Landlock takes no rule for " + path, ADD_RULE, ruleset, 1L, rule);
    }
    kernel.call("cannot close " + path, Kernel.pick(3, 57), file);
  }

  void enforce() throws IOException {
    kernel.call("Landlock refused to restrict the worker", RESTRICT_SELF, ruleset);
  }
}
