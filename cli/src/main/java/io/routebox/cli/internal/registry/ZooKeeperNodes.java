package io.routebox.cli.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.curator.framework.api.transaction.TransactionOp;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.utils.ZKPaths;
import org.apache.dubbo.common.URL;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.OpResult;
import org.apache.zookeeper.client.ZKClientConfig;
import org.apache.zookeeper.common.ZKConfig;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/** ZooKeeper's nodes as text, with its faults in plain words. */
final class ZooKeeperNodes implements AutoCloseable {
  /** What servers and clients take in one message, unless {@code jute.maxbuffer} is raised. */
  private static final int USUAL_MAX_BYTES = 0xFFFFF;

  /** A reply has no limit on the server's side, and a long list must be readable to be mended. */
  private static final int MAX_REPLY_BYTES = 128 << 20;

  private static final int BYTES_PER_STEP = 512;

  /**
   * One step of a transaction.
   *
   * @param text null to delete the node
   * @param version the one that it must have, empty if it must not exist, or null for any
   */
  record Step(String path, @Nullable String text, @Nullable String version) {
    int bytes() {
      return BYTES_PER_STEP
          + path.getBytes(UTF_8).length
          + (text == null ? 0 : text.getBytes(UTF_8).length);
    }
  }

  private final String name;
  private final URL url;
  private final Predicate<String> isDocument;
  private final Consumer<String> warn;
  private final String account;
  private final ZooKeeperAcls acls;
  private final int maxBytes;
  private @Nullable CuratorFramework client;

  ZooKeeperNodes(String name, URL url, Predicate<String> isDocument, Consumer<String> warn) {
    this.name = name;
    this.url = url;
    this.isDocument = isDocument;
    this.warn = warn;
    String user = requireNonNullElse(url.getParameter("username", url.getUsername()), "");
    String password = requireNonNullElse(url.getParameter("password", url.getPassword()), "");
    account = user.isEmpty() && password.isEmpty() ? "" : user + ":" + password;
    acls = ZooKeeperAcls.named(name, url.getParameter("acl", "inherit"), !account.isEmpty());
    maxBytes = url.getParameter("jute.maxbuffer", USUAL_MAX_BYTES);
  }

  int maxBytes() {
    return maxBytes;
  }

  private CuratorFramework client() throws InterruptedException {
    if (client != null) {
      return client;
    }
    int timeout = url.getParameter("timeout", 0);
    ZKClientConfig settings = new ZKClientConfig();
    settings.setProperty(ZKConfig.JUTE_MAXBUFFER, Integer.toString(MAX_REPLY_BYTES));
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(url.getBackupAddress())
            .zkClientConfig(settings)
            .retryPolicy(new RetryOneTime(Math.min(1000, timeout / 3)))
            .connectionTimeoutMs(timeout)
            .ensembleTracker(false)
            .defaultData(new byte[0]);
    CuratorFramework made =
        (account.isEmpty() ? builder : builder.authorization("digest", account.getBytes(UTF_8)))
            .build();
    made.start();
    if (!made.blockUntilConnected(timeout, TimeUnit.MILLISECONDS)) {
      made.close();
      throw Registry.unreachable(name);
    }
    client = made;
    return made;
  }

  /** {@code absent} is the result if the node is not there. */
  private <T extends @Nullable Object> T ask(String path, Callable<T> request, T absent)
      throws IOException {
    try {
      return request.call();
    } catch (KeeperException.NoNodeException e) {
      return absent;
    } catch (KeeperException.NoAuthException e) {
      throw denied(path);
    } catch (IOException | DocumentException | Conflict e) {
      throw e;
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private Store.Denied denied(String path) {
    return new Store.Denied(
        "the ACL of "
            + Text.shorten(path, 150)
            + ", or of its parent, shuts out "
            + (account.isEmpty()
                ? "those without an account; give 'username' and 'password' as parameters of the registry's URL"
                : "this account"),
        isDocument.test(path));
  }

  List<String> children(String path) throws IOException {
    return ask(path, () -> client().getChildren().forPath(path), List.of());
  }

  boolean exists(String path) throws IOException {
    return ask(path, () -> client().checkExists().forPath(path) != null, false);
  }

  Store.Document read(String path) throws IOException {
    return ask(
        path,
        () -> {
          Stat stat = new Stat();
          byte[] data = client().getData().storingStatIn(stat).forPath(path);
          return new Store.Document(
              data == null ? "" : new String(data, UTF_8), Integer.toString(stat.getVersion()));
        },
        Store.Document.ABSENT);
  }

  /**
   * Carries out all the steps or none. A server drops the connection for a message that is too
   * large.
   */
  void commit(List<Step> steps) throws IOException {
    long bytes = steps.stream().mapToLong(Step::bytes).sum();
    if (bytes > maxBytes) {
      throw new IOException(
          "the change takes "
              + bytes
              + " bytes, and ZooKeeper takes "
              + maxBytes
              + " at once (jute.maxbuffer)");
    }
    List<CuratorOp> operations = new ArrayList<>();
    for (Step step : steps) {
      ask(step.path(), () -> operations.addAll(operationsOf(step)), false);
    }
    try {
      if (!operations.isEmpty()) {
        client().transaction().forOperations(operations);
      }
    } catch (KeeperException.BadVersionException
        | KeeperException.NodeExistsException
        | KeeperException.NoNodeException e) {
      throw new Conflict();
    } catch (KeeperException.NoAuthException e) {
      throw denied(operations.get(firstFailure(e)).getTypeAndPath().getForPath());
    } catch (KeeperException.ConnectionLossException | KeeperException.SessionExpiredException e) {
      throw new IOException(
          "the connection was lost, so the change is made in whole or not at all; look before you try again."
              + " A server whose jute.maxbuffer is below "
              + bytes
              + " does this too");
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private static int firstFailure(KeeperException e) {
    List<OpResult> results = requireNonNullElse(e.getResults(), List.of());
    return IntStream.range(0, results.size())
        .filter(
            i ->
                results.get(i) instanceof OpResult.ErrorResult error
                    && error.getErr() == e.code().intValue())
        .findFirst()
        .orElse(0);
  }

  private List<CuratorOp> operationsOf(Step step) throws Exception {
    String path = step.path();
    String version = step.version();
    boolean exists = version == null ? exists(path) : !version.isEmpty();
    int expected = version == null || version.isEmpty() ? -1 : Integer.parseInt(version);
    TransactionOp next = client().transactionOp();
    if (step.text() == null) {
      return exists ? List.of(next.delete().withVersion(expected).forPath(path)) : List.of();
    }
    byte[] data = step.text().getBytes(UTF_8);
    return List.of(
        exists
            ? next.setData().withVersion(expected).forPath(path, data)
            : next.create().withACL(prepare(path)).forPath(path, data));
  }

  /** Makes a new node's parents, and returns its ACL. */
  private List<ACL> prepare(String path) throws Exception {
    String parent = ZKPaths.getPathAndNode(path).getPath();
    if (client().checkExists().forPath(parent) == null) {
      try {
        client().create().withACL(prepare(parent)).forPath(parent);
      } catch (KeeperException.NodeExistsException e) {
        // Someone else was first.
      }
    }
    List<ACL> acl = acls.under(parent, () -> client().getACL().forPath(parent), !account.isEmpty());
    ZooKeeperAcls.readersOf(acl)
        .filter(readers -> acls == ZooKeeperAcls.INHERIT)
        .ifPresent(
            readers ->
                warn.accept("consumers can read what is new in " + parent + " only as " + readers));
    return acl;
  }

  @Override
  public void close() {
    if (client != null) {
      client.close();
    }
  }
}
