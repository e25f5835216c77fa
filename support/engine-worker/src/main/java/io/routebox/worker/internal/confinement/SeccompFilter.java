package io.routebox.worker.internal.confinement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.jna.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A seccomp filter that lets through the system calls in {@code calls.allow}, and the few below on
 * conditions. All others fail.
 */
final class SeccompFilter {
  // Classic BPF over struct seccomp_data.
  private static final int LOAD = 0x20;
  private static final int IF_EQUAL = 0x15;
  private static final int IF_ANY_BIT = 0x45;
  private static final int RETURN = 0x06;
  private static final int NUMBER = 0;
  private static final int ARCHITECTURE = 4;
  private static final int ALLOW = 0x7fff0000;
  private static final int KILL = 0x80000000;
  private static final int NOT_PERMITTED = 0x50001;
  private static final int NO_SUCH_CALL = 0x50026;

  private static final int CLONE_THREAD = 0x10000;

  /** O_WRONLY, O_RDWR, O_CREAT and O_TRUNC. */
  private static final int WRITING = 0x243;

  static final int EXECVE = Kernel.pick(59, 221);

  private record Instruction(int code, int ifTrue, int ifFalse, int value) {}

  private final List<Instruction> program = new ArrayList<>();

  /**
   * A filter that allows {@code execve} only with the key as its unused fourth and fifth arguments.
   */
  SeccompFilter(long[] key) throws IOException {
    add(LOAD, ARCHITECTURE);
    program.add(new Instruction(IF_EQUAL, 1, 0, Kernel.pick(0xC000003E, 0xC00000B7)));
    add(RETURN, KILL);
    add(LOAD, NUMBER);
    for (int call : plainCalls()) {
      when(call, () -> add(RETURN, ALLOW));
    }
    // open and openat, for reading.
    when(Kernel.pick(2, -1), () -> onBits(1, WRITING, NOT_PERMITTED, ALLOW));
    when(Kernel.pick(257, 56), () -> onBits(2, WRITING, NOT_PERMITTED, ALLOW));
    // clone, for a thread. The C library tries clone3 first, whose flags a filter cannot read.
    when(Kernel.pick(56, 220), () -> onBits(0, CLONE_THREAD, ALLOW, NOT_PERMITTED));
    when(435, () -> add(RETURN, NO_SUCH_CALL));
    // tgkill and prlimit64, for the worker itself.
    when(Kernel.pick(234, 131), () -> allowOneOf(0, (int) ProcessHandle.current().pid()));
    when(Kernel.pick(302, 261), () -> allowOneOf(0, 0));
    // fcntl for a descriptor's flags, ioctl for FIONREAD, and prctl for a thread's name.
    when(Kernel.pick(72, 25), () -> allowOneOf(1, 1, 2, 3));
    when(Kernel.pick(16, 29), () -> allowOneOf(1, 0x541B));
    when(Kernel.pick(157, 167), () -> allowOneOf(0, 15));
    // socketpair, for two ends of its own: the JDK makes one before it opens its first file
    // channel.
    when(Kernel.pick(53, 199), () -> allowOneOf(0, 1));
    when(EXECVE, () -> allowWith(key));
    add(RETURN, NOT_PERMITTED);
  }

  private static int[] plainCalls() throws IOException {
    try (InputStream in = requireNonNull(SeccompFilter.class.getResourceAsStream("calls.allow"))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .mapToInt(line -> Integer.parseInt(line.split(" +", -1)[Kernel.pick(1, 2)]))
          .toArray();
    }
  }

  private static int argument(int index) {
    return 16 + 8 * index;
  }

  private void add(int code, int value) {
    program.add(new Instruction(code, 0, 0, value));
  }

  /**
   * Adds instructions for one call, which end in a verdict. A negative number is a call that this
   * processor lacks.
   */
  private void when(int call, Runnable verdict) {
    if (call >= 0) {
      int start = program.size();
      verdict.run();
      program.add(start, new Instruction(IF_EQUAL, 0, program.size() - start, call));
    }
  }

  private void onBits(int index, int bits, int ifAny, int ifNone) {
    add(LOAD, argument(index));
    program.add(new Instruction(IF_ANY_BIT, 0, 1, bits));
    add(RETURN, ifAny);
    add(RETURN, ifNone);
  }

  private void allowOneOf(int index, int... values) {
    add(LOAD, argument(index));
    for (int value : values) {
      program.add(new Instruction(IF_EQUAL, 0, 1, value));
      add(RETURN, ALLOW);
    }
    add(RETURN, NOT_PERMITTED);
  }

  private void allowWith(long[] key) {
    for (int half = 0; half < 2 * key.length; half++) {
      add(LOAD, argument(3) + 4 * half);
      program.add(new Instruction(IF_EQUAL, 1, 0, (int) (key[half / 2] >>> (32 * (half % 2)))));
      add(RETURN, NOT_PERMITTED);
    }
    add(RETURN, ALLOW);
  }

  void enforce(Kernel kernel) throws IOException {
    try (Memory code = new Memory(8L * program.size());
        Memory header = new Memory(16)) {
      for (int i = 0; i < program.size(); i++) {
        Instruction instruction = program.get(i);
        code.setShort(8L * i, (short) instruction.code());
        code.setByte(8L * i + 2, (byte) instruction.ifTrue());
        code.setByte(8L * i + 3, (byte) instruction.ifFalse());
        code.setInt(8L * i + 4, instruction.value());
      }
      header.setLong(0, program.size());
      header.setPointer(8, code);
      kernel.prctl("the kernel takes no seccomp filter", 22, 2L, header);
    }
  }
}
