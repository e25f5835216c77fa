package io.routebox.dubbo;

import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;
import org.jspecify.annotations.Nullable;

/** The rules and providers of one of Dubbo's directories: one service, from one registry. */
final class DirectoryRouting implements AutoCloseable {
  /**
   * A provider list, which Dubbo's bit sets index and which is known by its identity.
   *
   * @param snapshot null while there are no rules
   */
  private record Listing(List<?> invokers, Router.@Nullable Snapshot<Invoker<?>> snapshot) {}

  private final Router<Invoker<?>> router;
  private final List<DirectoryRouting> siblings;
  private final ScriptRuleFeed scriptRules;
  private final RuleUrlFeed ruleUrls;
  private final Map<String, List<Rule>> rulesBySource = new TreeMap<>();
  private boolean closed;
  private volatile Listing current = new Listing(List.of(), null);

  /** While Dubbo changes over to a new list, one of its chains still routes the old one. */
  private volatile Listing previous = current;

  DirectoryRouting(
      Routebox routebox, ConfigWatches config, URL consumer, List<DirectoryRouting> siblings) {
    this.router =
        routebox.router(
            DubboUrls.consumer(consumer),
            invoker -> DubboUrls.provider(invoker.getUrl(), consumer),
            Invoker::isAvailable);
    this.siblings = siblings;
    this.scriptRules =
        new ScriptRuleFeed(consumer.getOrDefaultModuleModel(), config, this::setRules);
    this.ruleUrls = new RuleUrlFeed(consumer, rules -> setRules("", rules));
    siblings.add(this);
  }

  RuleUrlFeed ruleUrls() {
    return ruleUrls;
  }

  void setProviders(List<? extends Invoker<?>> invokers) {
    synchronized (this) {
      if (closed || invokers == current.invokers()) {
        return;
      }
      router.setProviders(invokers);
      previous = current;
      current = listing(invokers);
    }
    // Outside the lock, because the config centre calls back with its own locks held.
    scriptRules.follow(
        invokers.stream()
            .map(invoker -> invoker.getUrl().getRemoteApplication())
            .filter(name -> name != null && !name.isEmpty())
            .collect(Collectors.toSet()));
  }

  private synchronized void setRules(String source, List<Rule> rules) {
    if (closed || rules.equals(rulesBySource.getOrDefault(source, List.of()))) {
      return;
    }
    rulesBySource.put(source, rules);
    router.setRules(rules());
    current = listing(current.invokers());
  }

  synchronized List<Rule> rules() {
    return rulesBySource.values().stream().flatMap(List::stream).sorted(Rule.RUN_ORDER).toList();
  }

  private Listing listing(List<?> invokers) {
    return new Listing(invokers, rules().isEmpty() ? null : router.snapshot());
  }

  /**
   * What routes a provider list, or null if no rule does. Dubbo shares its {@code app} router among
   * all chains and links it to the last one built, so the list may be that of any service.
   */
  Router.@Nullable Snapshot<Invoker<?>> snapshotFor(List<?> invokers) {
    Listing found = listingOf(invokers);
    if (found != null) {
      return found.snapshot();
    }
    for (DirectoryRouting sibling : siblings) {
      found = sibling.listingOf(invokers);
      if (found != null) {
        return found.snapshot();
      }
    }
    return null;
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Listing listingOf(List<?> invokers) {
    Listing now = current;
    if (now.invokers() == invokers) {
      return now;
    }
    Listing before = previous;
    return before.invokers() == invokers ? before : null;
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    siblings.remove(this);
    scriptRules.close();
    ruleUrls.close();
    router.close();
  }
}
