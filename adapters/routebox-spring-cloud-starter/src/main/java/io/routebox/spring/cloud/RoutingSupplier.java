package io.routebox.spring.cloud;

import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.internal.adapter.HttpCall;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.loadbalancer.Request;
import org.springframework.cloud.client.loadbalancer.RequestData;
import org.springframework.cloud.client.loadbalancer.RequestDataContext;
import org.springframework.cloud.loadbalancer.core.DelegatingServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.core.HealthCheckServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Leaves those of another supplier's instances that the rules select for a request. */
@SuppressWarnings("rawtypes") // Spring's signatures.
final class RoutingSupplier extends DelegatingServiceInstanceListSupplier {
  private static final URI NO_URL = URI.create("/");

  private record SpringHeaders(HttpHeaders headers) implements HttpCall.Headers {
    @Override
    public @Nullable String first(String name) {
      return headers.getFirst(name);
    }

    @Override
    public Collection<String> names() {
      // This is the one way through them that Spring 6 and 7 share.
      List<String> names = new ArrayList<>();
      headers.forEach((name, values) -> names.add(name));
      return names;
    }
  }

  private final RoutedServices services;
  private final ServiceRouting routing;

  RoutingSupplier(ServiceInstanceListSupplier delegate, RoutedServices services) {
    super(delegate);
    this.services = services;
    routing =
        new ServiceRouting(
            services,
            delegate.getServiceId(),
            chainOf(delegate)
                .filter(HealthCheckServiceInstanceListSupplier.class::isInstance)
                .findFirst()
                .map(checks -> ((DelegatingServiceInstanceListSupplier) checks).getDelegate())
                .orElse(null));
  }

  /** A supplier, and those that it takes its instances from. */
  static Stream<ServiceInstanceListSupplier> chainOf(ServiceInstanceListSupplier supplier) {
    return supplier instanceof DelegatingServiceInstanceListSupplier outer
        ? Stream.concat(Stream.of(supplier), chainOf(outer.getDelegate()))
        : Stream.of(supplier);
  }

  @Override
  public Flux<List<ServiceInstance>> get() {
    return route(delegate.get(), null);
  }

  @Override
  public Flux<List<ServiceInstance>> get(Request request) {
    return route(
        delegate.get(request),
        request != null && request.getContext() instanceof RequestDataContext context
            ? context.getClientRequest()
            : null);
  }

  /** A choice that is made without a request is routed as a call with nothing in it. */
  private Flux<List<ServiceInstance>> route(
      Flux<List<ServiceInstance>> lists, @Nullable RequestData request) {
    Call call =
        request == null
            ? new HttpCall("", NO_URL, HttpCall.headersOf(Map.of()), services.hiding)
            : new HttpCall(
                request.getHttpMethod() == null ? "" : request.getHttpMethod().name(),
                requireNonNullElse(request.getUrl(), NO_URL),
                new SpringHeaders(requireNonNullElse(request.getHeaders(), HttpHeaders.EMPTY)),
                services.hiding);
    return lists.concatMap(
        instances -> {
          CompletableFuture<List<ServiceInstance>> selected = routing.route(instances, call);
          return selected.isDone() ? Mono.just(selected.join()) : Mono.fromFuture(selected);
        });
  }

  /** Only the router is this supplier's to end. Spring ends the delegate, which is its bean. */
  @Override
  public void destroy() {
    routing.close();
  }
}
