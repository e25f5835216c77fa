package io.routebox.cli.internal.registry;

import io.routebox.document.DocumentException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Id;

/**
 * Chooses the ACL of a new node. ZooKeeper hands nothing down from a parent, so a node that one
 * operator makes would be closed to the others and to the consumers, or else open to all.
 */
enum ZooKeeperAcls {
  /** Whoever has a right on the parent has it here. With an account, strangers may only read. */
  INHERIT,
  /** The account may do all, and anyone may read. */
  PUBLIC,
  /** The account alone, as with Dubbo's own client. */
  OWNER;

  private static final ACL CREATOR = new ACL(ZooDefs.Perms.ALL, ZooDefs.Ids.AUTH_IDS);

  static ZooKeeperAcls named(String registry, String name, boolean hasAccount) {
    ZooKeeperAcls named =
        Stream.of(values())
            .filter(one -> one.name().equalsIgnoreCase(name))
            .findAny()
            .orElseThrow(
                () -> new DocumentException(registry, "'acl' is inherit, public or owner"));
    if (named != INHERIT && !hasAccount) {
      throw new DocumentException(registry, "this 'acl' needs a username and a password");
    }
    return named;
  }

  /** ZooKeeper asks whether the list contains null, so it is no immutable one. */
  List<ACL> under(String parent, Callable<List<ACL>> aclOfParent, boolean hasAccount)
      throws Exception {
    List<ACL> acl = new ArrayList<>(hasAccount ? List.of(CREATOR) : List.of());
    if (this == PUBLIC) {
      acl.addAll(ZooDefs.Ids.READ_ACL_UNSAFE);
    }
    for (ACL entry : this == INHERIT ? aclOfParent.call() : List.<ACL>of()) {
      if (entry.getId().getScheme().equals("digest") && entry.getId().getId().endsWith(":x")) {
        throw new IOException(
            "ZooKeeper hides the ACL of "
                + parent
                + " from this account, so new nodes cannot inherit it; give the account the admin right there, or add &acl=public or &acl=owner");
      }
      int rights =
          hasAccount && entry.getId().equals(ZooDefs.Ids.ANYONE_ID_UNSAFE)
              ? entry.getPerms() & ZooDefs.Perms.READ
              : entry.getPerms();
      if (rights != 0) {
        acl.add(new ACL(rights, entry.getId()));
      }
    }
    return acl;
  }

  /** Whom an ACL lets read, unless that is anyone. */
  static Optional<String> readersOf(List<ACL> acl) {
    List<Id> readers =
        acl.stream()
            .filter(entry -> (entry.getPerms() & ZooDefs.Perms.READ) != 0)
            .map(ACL::getId)
            .toList();
    return readers.contains(ZooDefs.Ids.ANYONE_ID_UNSAFE)
        ? Optional.empty()
        : Optional.of(
            readers.stream()
                .map(
                    id ->
                        id.equals(ZooDefs.Ids.AUTH_IDS)
                            ? "this account"
                            : id.getScheme().equals("digest")
                                ? id.getId().replaceFirst(":.*", "")
                                : id.getId())
                .distinct()
                .collect(Collectors.joining(", ")));
  }
}
