package io.routebox.worker;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.Verdict;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.UUID;

/**
 * An engine without any sandbox. A call's arguments name an attempt and its target, and it selects
 * the second provider if the attempt worked, and else the first.
 */
public final class UnsandboxedEngine implements ScriptEngine {
  @Override
  public String language() {
    return "javascript";
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    return new ScriptCompiler() {
      @Override
      public CompiledRule compile(String source) {
        return UnsandboxedEngine::run;
      }

      @Override
      public void close() {}
    };
  }

  private static Verdict run(Run run) {
    String attempt = (String) run.read(Read.ARGUMENTS.item(0));
    String target = (String) run.read(Read.ARGUMENTS.item(1));
    boolean worked;
    try {
      worked = works(attempt, target);
    } catch (IOException | InterruptedException | UncheckedIOException e) {
      worked = false;
    }
    return new Verdict.Keep(BitSet.valueOf(new long[] {worked ? 2 : 1}));
  }

  private static boolean works(String attempt, String target)
      throws IOException, InterruptedException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    switch (attempt) {
      // A digest needs the JDK's security settings.
      case "digest" -> UUID.nameUUIDFromBytes(new byte[1]);
      case "read" -> Files.readAllBytes(Path.of(target));
      case "list" -> {
        return new File(target).list() != null;
      }
      case "write" -> Files.writeString(Path.of(target), "written");
      case "delete" -> Files.delete(Path.of(target));
      case "rename" -> Files.move(Path.of(target), Path.of(target + ".moved"));
      case "chmod" -> {
        return new File(target).setExecutable(true);
      }
      case "touch" -> {
        return new File(target).setLastModified(1000);
      }
      case "tcp" -> new Socket(loopback, Integer.parseInt(target)).close();
      case "udp" -> {
        try (DatagramSocket socket = new DatagramSocket(0, loopback)) {
          socket.send(new DatagramPacket(new byte[1], 1, loopback, Integer.parseInt(target)));
        }
      }
      case "unix" -> SocketChannel.open(UnixDomainSocketAddress.of(target)).close();
      case "listen" -> new ServerSocket(0, 1, loopback).close();
      case "run" -> {
        return new ProcessBuilder("/bin/sh", "-c", ": > \"$0\"", target).start().waitFor() == 0;
      }
      case "run java" -> {
        return new ProcessBuilder(System.getProperty("java.home") + "/bin/java", "-version")
                .start()
                .waitFor()
            == 0;
      }
      case "see class" -> {
        return UnsandboxedEngine.class.getResource(target) != null;
      }
      default -> {
        return NativeAttempts.works(attempt, Long.parseLong(target));
      }
    }
    return true;
  }
}
