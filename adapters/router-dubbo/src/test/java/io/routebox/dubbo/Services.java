package io.routebox.dubbo;

import java.util.List;

/** Three services of one shape. Dubbo can merge their results over groups. */
public interface Services {
  List<String> visit(String token);

  /** Provided without a group or a version. */
  interface Plain extends Services {}

  /** Provided in groups. */
  interface Grouped extends Services {}

  /** Provided in groups and versions. */
  interface Versioned extends Services {}
}
