package io.routebox.dubbo;

import java.io.Serializable;

/** The service under test. Each method answers with its provider's name. */
public interface Greeter {
  String find(String zone);

  String save(Order order);

  /** An application's own argument class. */
  final class Order implements Serializable {
    private static final long serialVersionUID = 1L;
    private int orgId;

    public Order() {}

    Order(int orgId) {
      this.orgId = orgId;
    }

    public int getOrgId() {
      return orgId;
    }
  }
}
