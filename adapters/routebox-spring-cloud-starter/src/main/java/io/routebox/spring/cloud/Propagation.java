package io.routebox.spring.cloud;

import static java.util.Objects.requireNonNull;

import feign.RequestInterceptor;
import feign.Target;
import io.routebox.internal.adapter.Baggage;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.cloud.client.loadbalancer.LoadBalanced;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/**
 * Carries {@link Baggage} from the requests that an application serves to those that it makes. Only
 * clients that are load-balanced get it, so it does not leave for other hosts. It is added before
 * the load balancer chooses, and a header that the caller has set stays.
 */
final class Propagation {
  /** The key in Reactor's context. */
  static final String KEY = "routebox.baggage";

  private Propagation() {}

  private static Baggage baggageOf(Environment environment) {
    return new Baggage(RouteboxLoadBalancerAutoConfiguration.settingsIn(environment));
  }

  private static void add(Map<String, String> values, HttpHeaders headers) {
    values.forEach(
        (name, value) -> {
          if (headers.getFirst(name) == null) {
            headers.set(name, value);
          }
        });
  }

  private static BeanPostProcessor forLoadBalanced(
      ListableBeanFactory beans,
      Environment environment,
      Predicate<Object> isClient,
      Consumer<Object> change) {
    boolean off = baggageOf(environment).isEmpty();
    return new BeanPostProcessor() {
      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        if (!off
            && isClient.test(bean)
            && beans.containsBean(name)
            && beans.findAnnotationOnBean(name, LoadBalanced.class) != null) {
          change.accept(bean);
        }
        return bean;
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class Servlets {
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE + 10)
    Filter routeboxBaggageFilter(Environment environment) {
      Baggage baggage = baggageOf(environment);
      return (request, response, chain) -> {
        Map<String, String> before =
            Baggage.carry(
                request instanceof HttpServletRequest http
                    ? baggage.pick(http::getHeader)
                    : Map.of());
        try {
          chain.doFilter(request, response);
        } finally {
          Baggage.carry(before);
        }
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(WebClient.class)
  static final class Reactive {
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE + 10)
    WebFilter routeboxBaggageWebFilter(Environment environment) {
      Baggage baggage = baggageOf(environment);
      return (exchange, chain) ->
          baggage.isEmpty()
              ? chain.filter(exchange)
              : chain
                  .filter(exchange)
                  .contextWrite(
                      Context.of(KEY, baggage.pick(exchange.getRequest().getHeaders()::getFirst)));
    }

    @Bean
    static BeanPostProcessor routeboxWebClients(
        ListableBeanFactory beans, Environment environment) {
      ExchangeFilterFunction filter =
          (request, next) ->
              Mono.deferContextual(
                  context -> {
                    Map<String, String> values =
                        requireNonNull(context.getOrDefault(KEY, Baggage.current()));
                    return next.exchange(
                        values.isEmpty()
                            ? request
                            : ClientRequest.from(request)
                                .headers(headers -> add(values, headers))
                                .build());
                  });
      return forLoadBalanced(
          beans,
          environment,
          WebClient.Builder.class::isInstance,
          bean -> ((WebClient.Builder) bean).filters(all -> all.add(0, filter)));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({RestTemplate.class, RestClient.class})
  static final class BlockingClients {
    @Bean
    static BeanPostProcessor routeboxBlockingClients(
        ListableBeanFactory beans, Environment environment) {
      ClientHttpRequestInterceptor interceptor =
          (request, body, execution) -> {
            add(Baggage.current(), request.getHeaders());
            return execution.execute(request, body);
          };
      return forLoadBalanced(
          beans,
          environment,
          bean -> bean instanceof RestTemplate || bean instanceof RestClient.Builder,
          bean -> {
            if (bean instanceof RestTemplate template) {
              template.getInterceptors().add(0, interceptor);
            } else {
              ((RestClient.Builder) bean).requestInterceptors(all -> all.add(0, interceptor));
            }
          });
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(RequestInterceptor.class)
  static final class Feign {
    /** A client with a {@code url} of its own is not load-balanced. */
    @Bean
    RequestInterceptor routeboxBaggageInterceptor() {
      return request ->
          Baggage.current()
              .forEach(
                  (name, value) -> {
                    Target<?> target = request.feignTarget();
                    if (target != null
                        && (target.url() + "/").startsWith("http://" + target.name() + "/")
                        && !request.headers().containsKey(name)) {
                      request.headerLiteral(name, value);
                    }
                  });
    }
  }
}
