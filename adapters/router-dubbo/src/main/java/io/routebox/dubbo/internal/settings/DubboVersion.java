package io.routebox.dubbo.internal.settings;

import org.apache.dubbo.common.Version;

/** Turns away a Dubbo that lacks what the adapter calls. It names nothing that an old one lacks. */
public final class DubboVersion {
  private DubboVersion() {}

  /** Looks for the newest method that is needed, since a shaded Dubbo may not know its version. */
  public static void check() {
    try {
      Class.forName("org.apache.dubbo.rpc.model.ScopeModel", false, Version.class.getClassLoader())
          .getMethod("modelEnvironment");
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "Routebox needs Dubbo 3.2.4 or later, and this is Dubbo "
              + Version.getVersion()
              + "; upgrade Dubbo, or take io.routebox:router-dubbo off the class path");
    }
  }
}
