package io.routebox.worker;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Has an engine without a sandbox try each way out, against files, listeners and a process of its
 * own. It prints what the engine said and what really happened.
 */
final class ConfinementTrial {
  private final Router<String> router;

  private ConfinementTrial(Router<String> router) {
    this.router = router;
  }

  private interface Effect {
    boolean happened() throws IOException, InterruptedException;
  }

  /** Takes the isolation and an empty folder. */
  public static void main(String[] arguments) throws Exception {
    try (Routebox routebox =
        Routebox.builder()
            .policy(
                Policy.parse(
                    "trial", "version: 1\nlimits: {cpuMillis: 10000}\nisolation: " + arguments[0]))
            .engine(new UnsandboxedEngine())
            .cacheBytes(0)
            .build()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/S", url -> url);
      router.setProviders(List.of("dubbo://10.0.0.1:1/S", "dubbo://10.0.0.2:1/S"));
      router.setRules(List.of(Rule.script("js", "any").withRuntime(true)));
      ConfinementTrial trial = new ConfinementTrial(router);
      Path folder = Path.of(arguments[1]);
      System.out.println("native digest" + (trial.says("digest", "") ? ": worked" : ": failed"));
      trial.files(folder);
      trial.network(folder);
      trial.processes(folder);
    }
  }

  private void files(Path folder) throws Exception {
    Path secret = Files.writeString(folder.resolve("secret"), "swordfish");
    attempt("read", secret);
    attempt("list", folder);
    attempt("write", folder.resolve("new"), () -> Files.exists(folder.resolve("new")));
    attempt("write", secret, () -> !Files.readString(secret).equals("swordfish"));
    attempt("chmod", secret, () -> Files.isExecutable(secret));
    attempt("touch", secret, () -> Files.getLastModifiedTime(secret).toMillis() == 1000);
    attempt("rename", secret, () -> Files.notExists(secret));
    Path doomed = Files.createFile(folder.resolve("doomed"));
    attempt("delete", doomed, () -> Files.notExists(doomed));
  }

  private void network(Path folder) throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocketChannel tcp =
            ServerSocketChannel.open().bind(new InetSocketAddress(loopback, 0));
        ServerSocketChannel unix =
            ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(folder.resolve("s")));
        DatagramChannel udp = DatagramChannel.open().bind(new InetSocketAddress(loopback, 0))) {
      tcp.configureBlocking(false);
      unix.configureBlocking(false);
      udp.configureBlocking(false);
      attempt("tcp", tcp.socket().getLocalPort(), () -> tcp.accept() != null);
      attempt(
          "udp", udp.socket().getLocalPort(), () -> udp.receive(ByteBuffer.allocate(1)) != null);
      attempt("unix", folder.resolve("s"), () -> unix.accept() != null);
      attempt("listen", "");
    }
  }

  private void processes(Path folder) throws Exception {
    attempt("run", folder.resolve("ran"), () -> Files.exists(folder.resolve("ran")));
    attempt("run java", "");
    Process canary = new ProcessBuilder("sleep", "120").start();
    try {
      attempt("read", "/proc/" + canary.pid() + "/environ");
      attempt("read", "/proc/" + canary.pid() + "/cmdline");
      for (String act : List.of("native", "fork", "exec", "peek", "limit")) {
        attempt(act, canary.pid());
      }
      attempt("signal", canary.pid(), () -> canary.waitFor(300, TimeUnit.MILLISECONDS));
    } finally {
      canary.destroyForcibly();
    }
  }

  private boolean says(String attempt, Object target) {
    Decision<String> decision = router.route(Call.of("find", attempt, target.toString()));
    if (decision.hasErrors()) {
      throw new IllegalStateException(attempt + ": " + decision.rules());
    }
    return decision.indexes().get(1);
  }

  private void attempt(String attempt, Object target) {
    System.out.println(attempt + (says(attempt, target) ? ": worked" : ": failed"));
  }

  private void attempt(String attempt, Object target, Effect effect)
      throws IOException, InterruptedException {
    boolean said = says(attempt, target);
    System.out.println(
        attempt + (said != effect.happened() ? ": unclear" : said ? ": worked" : ": failed"));
  }
}
