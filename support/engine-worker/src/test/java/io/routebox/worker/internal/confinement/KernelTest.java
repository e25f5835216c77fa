package io.routebox.worker.internal.confinement;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

final class KernelTest {
  @Test
  void muslIsRefusedWithWhatToDoInstead() throws IOException {
    Kernel.checkLibraries(
        List.of(Path.of("/lib/ld-linux-x86-64.so.2"), Path.of("/opt/musl/libc.so.6")));
    assertThatThrownBy(() -> Kernel.checkLibraries(List.of(Path.of("/lib/ld-musl-x86_64.so.1"))))
        .hasMessageContainingAll("musl", "glibc", "'process'");
  }
}
