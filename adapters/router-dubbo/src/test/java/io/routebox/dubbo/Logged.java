package io.routebox.dubbo;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.ILoggerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.nop.NOPServiceProvider;

/** Keeps what Routebox and Dubbo's router chains log. */
public final class Logged extends NOPServiceProvider {
  static final Queue<String> LINES = new ConcurrentLinkedQueue<>();

  @Override
  public ILoggerFactory getLoggerFactory() {
    return name ->
        name.startsWith("io.routebox") || name.endsWith("RouterChain")
            ? new Keeper()
            : NOPLogger.NOP_LOGGER;
  }

  @SuppressWarnings("serial") // Never serialized.
  private static final class Keeper extends LegacyAbstractLogger {
    @Override
    protected void handleNormalizedLoggingCall(
        Level level, Marker marker, String pattern, Object[] arguments, Throwable cause) {
      LINES.add(MessageFormatter.basicArrayFormat(pattern, arguments));
    }

    @Override
    protected String getFullyQualifiedCallerName() {
      return "";
    }

    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return false;
    }

    @Override
    public boolean isInfoEnabled() {
      return true;
    }

    @Override
    public boolean isWarnEnabled() {
      return true;
    }

    @Override
    public boolean isErrorEnabled() {
      return true;
    }
  }
}
