package io.routebox.dubbo;

import io.routebox.internal.adapter.Baggage;
import org.apache.dubbo.common.constants.CommonConstants;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.cluster.filter.ClusterFilter;

/**
 * Gives a call the values that its thread carries, before it is routed. An attachment that the
 * caller has set stays.
 */
@Activate(group = CommonConstants.CONSUMER, order = 9000)
public final class OutboundBaggage implements ClusterFilter {
  /** For Dubbo's extension loader. */
  public OutboundBaggage() {}

  @Override
  public Result invoke(Invoker<?> invoker, Invocation invocation) {
    Baggage.current().forEach(invocation::setObjectAttachmentIfAbsent);
    return invoker.invoke(invocation);
  }
}
