package io.routebox.engine.ruby.runtime;

import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;
import java.util.function.Supplier;

/**
 * Gives the caller back an interrupt that came while JRuby ran, which clears the flag whenever it
 * polls. The JDK tells only a channel that its thread was interrupted, so this is one.
 */
public final class InterruptKeeper extends AbstractInterruptibleChannel {
  private InterruptKeeper() {}

  public static <T> T around(Supplier<T> work) {
    InterruptKeeper keeper = new InterruptKeeper();
    keeper.begin();
    try {
      return work.get();
    } finally {
      try {
        keeper.end(true);
      } catch (AsynchronousCloseException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  protected void implCloseChannel() {}
}
