package io.routebox.benchmarks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.router.condition.ConditionStateRouter;
import org.apache.dubbo.rpc.cluster.router.script.ScriptStateRouter;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;
import org.apache.dubbo.rpc.cluster.router.state.TailStateRouter;
import org.apache.dubbo.rpc.model.ApplicationModel;

/** The routers that take a Dubbo invocation. */
final class Contenders {
  private record Stub(URL url) implements Invoker<Object> {
    @Override
    public Class<Object> getInterface() {
      return Object.class;
    }

    @Override
    public Result invoke(Invocation invocation) {
      throw new UnsupportedOperationException("providers are only chosen here");
    }

    @Override
    public URL getUrl() {
      return url;
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public void destroy() {}
  }

  private Contenders() {}

  static List<Invoker<Object>> invokers(List<String> urls) {
    return urls.stream()
        .<Invoker<Object>>map(url -> new Stub(URL.valueOf(url)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** A router by its name: {@code java}, {@code dubbo} or {@code adapter}. */
  static Function<Invocation, List<Invoker<Object>>> of(
      String name, String language, String text, List<Invoker<Object>> plain, String consumerUrl) {
    if (name.equals("java")) {
      return invocation -> byHand(plain, invocation);
    }
    int providers = plain.size();
    BitList<Invoker<Object>> all = new BitList<>(plain);
    URL consumer =
        URL.valueOf(consumerUrl).setScopeModel(ApplicationModel.defaultModel().getDefaultModule());
    URL rule =
        URL.valueOf(
            (language.equals("condition") ? "condition" : "script")
                + "://0.0.0.0/com.foo.BarService?category=routers&dynamic=false&runtime=true&type="
                + Map.of("javascript", "nashorn", "ruby", "jruby").getOrDefault(language, language)
                + "&rule="
                + URL.encode(text));
    StateRouter<Object> router =
        name.equals("adapter")
            ? DetachedAdapter.router(consumer, rule, all)
            : language.equals("condition")
                ? new ConditionStateRouter<>(rule)
                : stock(rule, all, consumer);
    router.setNextRouter(TailStateRouter.getInstance());
    // State routers narrow their list in place, so each call gets a copy. BitList.clone would take
    // a lock, which is Dubbo's own and would hide how a router scales.
    BitSet every = new BitSet(providers);
    every.set(0, providers);
    return invocation ->
        router.route(
            new BitList<>(plain, (BitSet) every.clone(), null), consumer, invocation, false, null);
  }

  /** JRuby's engine shows its variables only to scripts that are compiled after its first run. */
  private static StateRouter<Object> stock(URL rule, BitList<Invoker<Object>> all, URL consumer) {
    ScriptStateRouter<Object> primer = new ScriptStateRouter<>(rule);
    primer.setNextRouter(TailStateRouter.getInstance());
    try {
      primer.route(all.clone(), consumer, invocation("z1"), false, null);
    } catch (RuntimeException e) {
      // Expected of JRuby. The check of the real router shows whether priming worked.
    }
    return new ScriptStateRouter<>(rule);
  }

  private static List<Invoker<Object>> byHand(
      List<Invoker<Object>> providers, Invocation invocation) {
    String zone = ((String) invocation.getArguments()[0]).substring(0, 2);
    List<Invoker<Object>> kept = new ArrayList<>();
    for (Invoker<Object> provider : providers) {
      if (zone.equals(provider.getUrl().getParameter("zone"))) {
        kept.add(provider);
      }
    }
    return kept;
  }

  static RpcInvocation invocation(Object argument) {
    return new RpcInvocation(
        null,
        "find",
        "com.foo.BarService",
        "",
        new Class<?>[] {argument.getClass()},
        new Object[] {argument});
  }
}
