package io.routebox.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.routebox.document.TextFile;
import io.routebox.internal.source.Packing;
import io.routebox.internal.source.Pointer;
import io.routebox.internal.source.Revision;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The file from which a consumer starts while a bundle's source is away. It has a header line, the
 * pointer on one line, and the revision.
 */
record DiskCopy(Path file) {
  private static final int FORMAT = 1;

  /** {@code origin} keeps apart the copies of one name from different places. */
  static @Nullable DiskCopy in(@Nullable Path folder, String name, String origin) {
    return folder == null
        ? null
        : new DiskCopy(
            folder.resolve(
                name + "-" + UUID.nameUUIDFromBytes(origin.getBytes(UTF_8)) + ".bundle"));
  }

  /** Null if there is none. Throws a {@link DocumentException} if it cannot be used. */
  HeldBundle.@Nullable State read() {
    if (Files.notExists(file)) {
      return null;
    }
    String source = file.toString();
    String[] parts =
        (Packing.after("copy", FORMAT, source, TextFile.read(file)) + "\n").split("\n", 2);
    Pointer pointer = Pointer.parse(source, parts[0]);
    String revision = pointer.revision();
    return new HeldBundle.State(
        pointer,
        revision == null ? null : Revision.parse(source, parts[1], pointer.bundle(), revision));
  }

  /**
   * Replaces the file in one step. Only its owner can read it. A bundle with nothing in it gets
   * none.
   */
  void write(HeldBundle.State state) throws IOException {
    Bundle revision = state.revision();
    if (revision == null && state.pointer().drains().isEmpty()) {
      Files.deleteIfExists(file);
      return;
    }
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    Path next =
        Files.createTempFile(
            Files.isDirectory(folder) ? folder : Files.createDirectories(folder), ".", ".new");
    try {
      Files.writeString(
          next,
          "routebox-copy "
              + FORMAT
              + "\n"
              + state.pointer().toJson()
              + "\n"
              + (revision == null ? "" : Revision.textOf(revision)),
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(next);
    }
  }
}
