package io.routebox.spring.cloud;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Router;
import io.routebox.document.Text;
import io.routebox.policy.Policy;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.cloud.client.DefaultServiceInstance;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import reactor.core.scheduler.Schedulers;

/**
 * One service's router, which follows the lists of instances that its load balancer gets.
 * Thread-safe.
 */
final class ServiceRouting {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceRouting.class);
  private static final Duration FIRST_RULES = Duration.ofSeconds(30);
  private static final Duration DISCOVERY = Duration.ofSeconds(10);
  private static final Executor ELSEWHERE = work -> Schedulers.boundedElastic().schedule(work);

  /**
   * An instance that is registered, and has failed its health check. Rules can count it, and no
   * call goes to it.
   */
  static final class Unhealthy extends DefaultServiceInstance {
    Unhealthy(ServiceInstance instance) {
      super(
          instance.getInstanceId(),
          instance.getServiceId(),
          instance.getHost(),
          instance.getPort(),
          instance.isSecure(),
          instance.getMetadata());
    }
  }

  /**
   * A list of instances with the rules over it. {@code among} is null unless some are unhealthy.
   */
  @SuppressWarnings("ArrayRecordComponent") // Listings are never compared.
  private record Listing(
      Object[] instances, Router.Snapshot<ServiceInstance> rules, @Nullable BitSet among) {
    @SuppressWarnings("ReferenceEquality") // An equal instance may have other metadata.
    boolean isOf(List<ServiceInstance> list) {
      return Arrays.equals(instances, list.toArray(), (one, other) -> one == other ? 0 : 1);
    }

    CompletableFuture<Decision<ServiceInstance>> route(Call call, Executor misses) {
      return rules.routeAsync(call, among, misses);
    }
  }

  private final RoutedServices services;
  private final String serviceId;
  private final @Nullable ServiceInstanceListSupplier registry;

  @GuardedBy("this")
  private @Nullable Router<ServiceInstance> router;

  /** Null until the first rules are in force. Written under this object's lock. */
  private volatile @Nullable Listing listing;

  /** {@code registry} gives the instances before their health checks, if there are any. */
  ServiceRouting(
      RoutedServices services, String serviceId, @Nullable ServiceInstanceListSupplier registry) {
    this.services = services;
    this.serviceId = serviceId;
    this.registry = registry;
  }

  /**
   * Never blocks. The result is complete at once if the list is the last one, and the cache has the
   * answer.
   */
  CompletableFuture<List<ServiceInstance>> route(List<ServiceInstance> instances, Call call) {
    Listing known = listing;
    if (instances.isEmpty()) {
      return CompletableFuture.completedFuture(instances);
    }
    if (known == null || !known.isOf(instances)) {
      return CompletableFuture.supplyAsync(() -> routeNew(List.copyOf(instances), call), ELSEWHERE);
    }
    return known.rules().needsCalls()
        ? known.route(call, ELSEWHERE).thenApply(Decision::selected)
        : CompletableFuture.completedFuture(instances);
  }

  private List<ServiceInstance> routeNew(List<ServiceInstance> instances, Call call) {
    try {
      Listing next = follow(instances);
      return next.rules().needsCalls()
          ? next.route(call, Runnable::run).join().selected()
          : instances;
    } catch (TimeoutException
        | ExecutionException
        | InterruptedException
        | IllegalArgumentException e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      boolean block = services.policy.onFailure() == Policy.OnFailure.BLOCK;
      LOG.error(
          "Routebox cannot apply the rules of {}, so {}: {}",
          Text.printable(serviceId),
          block ? "the policy blocks the call" : "the call is not routed",
          Text.printable(e.toString()));
      return block ? List.of() : instances;
    }
  }

  private Listing follow(List<ServiceInstance> instances)
      throws TimeoutException, ExecutionException, InterruptedException {
    Listing known = listing;
    if (known == null) {
      // Not under the lock, which the router takes to say that it has loaded.
      start(instances).whenLoaded().get(FIRST_RULES.toMillis(), TimeUnit.MILLISECONDS);
    } else if (known.isOf(instances)) {
      return known;
    }
    return list(instances, unhealthyBeside(instances));
  }

  private synchronized Router<ServiceInstance> start(List<ServiceInstance> instances) {
    if (router == null) {
      Router<ServiceInstance> first = services.newRouter(serviceId);
      router = first;
      first.onReload(this::reloaded);
      first.follow(services.bundles());
    }
    if (listing == null) {
      router.setProviders(instances);
    }
    return router;
  }

  private List<ServiceInstance> unhealthyBeside(List<ServiceInstance> healthy) {
    if (registry == null) {
      return List.of();
    }
    Function<ServiceInstance, String> address =
        instance -> instance.getHost() + ":" + instance.getPort();
    Set<String> up = healthy.stream().map(address).collect(Collectors.toSet());
    List<ServiceInstance> all =
        registry
            .get()
            .next()
            .timeout(DISCOVERY)
            .doOnError(
                e ->
                    LOG.warn(
                        "The registered instances of {} are not known",
                        Text.printable(serviceId),
                        e))
            .onErrorComplete()
            .block();
    return all == null
        ? List.of()
        : all.stream()
            .filter(instance -> !up.contains(address.apply(instance)))
            .<ServiceInstance>map(Unhealthy::new)
            .toList();
  }

  private synchronized Listing list(
      List<ServiceInstance> healthy, List<ServiceInstance> unhealthy) {
    requireNonNull(router)
        .setProviders(Stream.concat(healthy.stream(), unhealthy.stream()).toList());
    BitSet among = new BitSet();
    among.set(0, healthy.size());
    Listing next =
        new Listing(healthy.toArray(), router.snapshot(), unhealthy.isEmpty() ? null : among);
    listing = next;
    return next;
  }

  private synchronized void reloaded() {
    Listing known = listing;
    if (known != null) {
      listing = new Listing(known.instances(), requireNonNull(router).snapshot(), known.among());
    }
  }

  void close() {
    Router<ServiceInstance> own;
    synchronized (this) {
      own = router;
    }
    if (own != null) {
      own.close();
    }
  }
}
