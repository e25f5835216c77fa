package io.routebox.dubbo.internal.routing;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.RouterStatus;
import io.routebox.RuleSource;
import io.routebox.RuleStatus;
import io.routebox.SourceStatus;
import io.routebox.dubbo.internal.feed.RuleUrlFeed;
import io.routebox.dubbo.internal.feed.ScriptRuleFeed;
import io.routebox.dubbo.internal.settings.RouterSetting;
import io.routebox.internal.source.Broadcast;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;

/**
 * The rules and providers of one of Dubbo's directories: one service, from one registry. With
 * {@code group=*} or {@code group=a,b}, Dubbo lists each group's providers apart, and each gets a
 * router.
 */
public final class DirectoryRouting implements AutoCloseable {
  private final ApplicationRouting application;
  private final Object owner;
  private final Supplier<URL> consumer;
  private final boolean on;
  private final boolean severalGroups;
  private final ScriptRuleFeed scriptRules;
  private final RuleUrlFeed ruleUrls;

  /** The rule URLs and the YAML scripts. */
  private final Broadcast dubboRules = new Broadcast();

  @GuardedBy("this")
  private final Map<String, GroupRouting> groups = new HashMap<>();

  @GuardedBy("this")
  private Set<String> providerApplications = Set.of();

  @GuardedBy("this")
  private boolean closed;

  DirectoryRouting(ApplicationRouting application, Object owner, Supplier<URL> consumer) {
    this.application = application;
    this.owner = owner;
    this.consumer = consumer;
    URL url = consumer.get();
    on = RouterSetting.of(url).on();
    severalGroups = Groups.areSeveral(url);
    scriptRules =
        new ScriptRuleFeed(url.getOrDefaultModuleModel(), application.config(), this::setRules);
    ruleUrls = new RuleUrlFeed(url, rules -> setRules("", rules));
  }

  Object owner() {
    return owner;
  }

  boolean isFor(URL reference) {
    return Objects.equals(consumer.get().getServiceKey(), reference.getServiceKey());
  }

  /** Called before each of the registry's provider lists. */
  void expectProviders(URL registry) {
    if (on) {
      ruleUrls.follow(registry, application::sayOnce);
    }
    currentGroups().forEach(GroupRouting::expectProviders);
  }

  /** Never waits for a rule to compile or run. */
  void setProviders(List<? extends Invoker<?>> invokers) {
    URL url = consumer.get();
    Map<String, List<? extends Invoker<?>>> lists =
        severalGroups ? Groups.listsIn(invokers, url) : Map.of("", invokers);
    Set<String> names =
        lists.values().stream()
            .flatMap(List::stream)
            .map(invoker -> DubboUrls.applicationOf(invoker, url))
            .filter(name -> !name.isEmpty())
            .collect(Collectors.toSet());
    // Outside the lock, because the config centre calls back with its own locks held.
    scriptRules.follow(on ? names : Set.of());
    List<RuleSource> bundles =
        on && !invokers.isEmpty()
            ? List.of(application.bundlesOf(url.getOrDefaultModuleModel()))
            : List.of();
    synchronized (this) {
      if (closed) {
        return;
      }
      // A service without providers keeps its routers, and so its last good rules.
      if (invokers.isEmpty()) {
        groups.values().forEach(group -> group.setProviders(List.of(), url, false));
        return;
      }
      boolean allNew = !names.isEmpty() && Collections.disjoint(names, providerApplications);
      providerApplications = names;
      lists.forEach(
          (name, list) -> {
            boolean first = allNew || !groups.containsKey(name);
            GroupRouting group =
                groups.computeIfAbsent(
                    name,
                    unused ->
                        application.newGroup(
                            url,
                            Stream.concat(Stream.of(rulesFor(name)), bundles.stream()).toList()));
            group.setProviders(list, url, first);
          });
      for (String name : List.copyOf(groups.keySet())) {
        if (!lists.containsKey(name)) {
          requireNonNull(groups.remove(name)).close();
        }
      }
    }
  }

  /** Replaces the rules from one source. They take effect once they are compiled. */
  public void setRules(String source, List<Rule> rules) {
    dubboRules.set(source, rules);
  }

  List<Rule> rules() {
    return Stream.concat(
            dubboRules.rules().stream(),
            status().stream()
                .flatMap(one -> one.rules().stream())
                .map(RuleStatus::rule)
                .filter(rule -> rule.bundle().isPresent())
                .distinct())
        .sorted(Rule.RUN_ORDER)
        .toList();
  }

  private RuleSource rulesFor(String group) {
    return new RuleSource() {
      @Override
      public Subscription subscribe(Consumer<List<Rule>> receiver) {
        return dubboRules.subscribe(
            rules ->
                receiver.accept(
                    rules.stream()
                        .filter(rule -> !severalGroups || Groups.covers(rule, group))
                        .toList()));
      }

      @Override
      public List<SourceStatus> status() {
        return ruleUrls.status();
      }
    };
  }

  private synchronized List<GroupRouting> currentGroups() {
    return List.copyOf(groups.values());
  }

  synchronized List<RouterStatus> status() {
    List<RouterStatus> all = new ArrayList<>();
    groups.forEach(
        (name, group) -> {
          RouterStatus own = group.status();
          String service =
              severalGroups
                  ? own.service() + ", group " + (name.isEmpty() ? "(none)" : name)
                  : own.service();
          all.add(
              new RouterStatus(
                  service,
                  own.providers(),
                  own.calls(),
                  own.cacheHits(),
                  own.rules(),
                  own.lastEmptyCalls()));
        });
    // Rules are only loaded once there is a provider.
    return all.isEmpty()
        ? List.of(
            new RouterStatus(
                String.valueOf(consumer.get().getServiceKey()), 0, 0, 0, List.of(), List.of()))
        : all;
  }

  void awaitFirstRules() {
    currentGroups().forEach(GroupRouting::awaitFirstRules);
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      groups.values().forEach(GroupRouting::close);
      groups.clear();
    }
    scriptRules.close();
    ruleUrls.close();
    application.forget(this);
  }
}
