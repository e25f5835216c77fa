package io.routebox.engine.internal.library;

/** A shim for Dubbo's {@code CommonConstants}. */
public class DubboConstants {
  public static final String APPLICATION_KEY = "application";
  public static final String REMOTE_APPLICATION_KEY = "remote.application";
  public static final String ENABLED_KEY = "enabled";
  public static final String DISABLED_KEY = "disabled";
  public static final String ANY_VALUE = "*";
  public static final String COMMA_SEPARATOR = ",";
  public static final String PROTOCOL_KEY = "protocol";
  public static final String TIMEOUT_KEY = "timeout";
  public static final int DEFAULT_TIMEOUT = 1000;
  public static final String DEFAULT_KEY_PREFIX = "default.";
  public static final String DEFAULT_KEY = "default";
  public static final String SIDE_KEY = "side";
  public static final String PROVIDER_SIDE = "provider";
  public static final String CONSUMER_SIDE = "consumer";
  public static final String ANYHOST_VALUE = "0.0.0.0";
  public static final String METHODS_KEY = "methods";
  public static final String METHOD_KEY = "method";
  public static final String PID_KEY = "pid";
  public static final String TIMESTAMP_KEY = "timestamp";
  public static final String GROUP_KEY = "group";
  public static final String PATH_KEY = "path";
  public static final String INTERFACE_KEY = "interface";
  public static final String VERSION_KEY = "version";
  public static final String REVISION_KEY = "revision";
  public static final String RELEASE_KEY = "release";
  public static final String DUBBO_VERSION_KEY = "dubbo";
  public static final String TAG_KEY = "dubbo.tag";

  private DubboConstants() {}

  /** The constants of Dubbo's cluster package. */
  public static final class Cluster {
    public static final String WEIGHT_KEY = "weight";
    public static final int DEFAULT_WEIGHT = 100;
    public static final String WARMUP_KEY = "warmup";
    public static final int DEFAULT_WARMUP = 600000;

    private Cluster() {}
  }

  /** Dubbo 2.6 had them all in one class. */
  public static final class Alibaba extends DubboConstants {
    public static final String WEIGHT_KEY = Cluster.WEIGHT_KEY;
    public static final int DEFAULT_WEIGHT = Cluster.DEFAULT_WEIGHT;
    public static final String WARMUP_KEY = Cluster.WARMUP_KEY;
    public static final int DEFAULT_WARMUP = Cluster.DEFAULT_WARMUP;

    private Alibaba() {}
  }
}
