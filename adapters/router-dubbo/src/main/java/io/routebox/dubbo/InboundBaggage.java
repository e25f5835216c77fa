package io.routebox.dubbo;

import io.routebox.dubbo.internal.settings.DubboSettings;
import io.routebox.internal.adapter.Baggage;
import java.util.Map;
import org.apache.dubbo.common.constants.CommonConstants;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.model.ApplicationModel;

/**
 * While a provider serves a call, its thread carries the attachments that {@code
 * routebox.propagate} names.
 */
@Activate(group = CommonConstants.PROVIDER, order = -9000)
public final class InboundBaggage implements Filter {
  private final Baggage baggage;

  /** For Dubbo's extension loader. */
  public InboundBaggage(ApplicationModel application) {
    baggage = new Baggage(new DubboSettings(application).local());
  }

  @Override
  public Result invoke(Invoker<?> invoker, Invocation invocation) {
    if (baggage.isEmpty()) {
      return invoker.invoke(invocation);
    }
    Map<String, String> before = Baggage.carry(baggage.pick(invocation::getObjectAttachment));
    try {
      return invoker.invoke(invocation);
    } finally {
      Baggage.carry(before);
    }
  }
}
