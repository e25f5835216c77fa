package io.routebox.cli;

import io.routebox.loopback.LoopbackZooKeeper;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/**
 * Stands between a command and a ZooKeeper on loopback, and cuts the command off for good at one of
 * its requests. To the server, that is a command that was killed there.
 */
final class Cutter {
  /**
   * A command that can do no more to the server.
   *
   * @param wasCut whether it came as far as the cut
   * @param end takes seconds if so, since the command tries to connect again
   */
  record Run(boolean wasCut, CompletableFuture<Cli> end) {}

  private Cutter() {}

  /** Lets so many requests through. The last of them gets no reply. */
  static Run run(LoopbackZooKeeper zookeeper, int requests, Object... arguments)
      throws IOException {
    ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    Executor threads = work -> new Thread(work).start();
    CompletableFuture<Cli> end =
        CompletableFuture.supplyAsync(
            () ->
                Cli.on(
                    "zookeeper://127.0.0.1:" + listener.getLocalPort() + "?timeout=1500",
                    arguments),
            threads);
    listener.setSoTimeout(20_000);
    boolean wasCut = relay(listener, URI.create(zookeeper.address()).getPort(), requests);
    threads.execute(() -> turnAway(listener, end));
    return new Run(wasCut, end);
  }

  /** The command waits for each reply, so requests and replies take turns. */
  private static boolean relay(ServerSocket listener, int port, int requests) throws IOException {
    try (Socket command = listener.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
      for (int i = 1; i <= requests; i++) {
        server.getOutputStream().write(frameFrom(command));
        byte[] reply = frameFrom(server);
        if (i < requests) {
          command.getOutputStream().write(reply);
        }
      }
      return true;
    } catch (EOFException | SocketException e) {
      return false;
    }
  }

  /** Holds the port until the command has ended, so that it cannot reach whoever gets that next. */
  private static void turnAway(ServerSocket listener, Future<?> end) {
    try (listener) {
      listener.setSoTimeout(200);
      while (!end.isDone()) {
        try {
          listener.accept().close();
        } catch (SocketTimeoutException e) {
          // Time to look at the command again.
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] frameFrom(Socket socket) throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    int length = in.readInt();
    byte[] frame = new byte[Integer.BYTES + length];
    ByteBuffer.wrap(frame).putInt(length);
    in.readFully(frame, Integer.BYTES, length);
    return frame;
  }
}
