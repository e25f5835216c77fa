package io.routebox.spring.cloud;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.ConsumerStatus;
import io.routebox.spring.internal.StatusSource;
import io.routebox.testkit.AdapterContract;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.client.loadbalancer.LoadBalanced;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** A servlet application that calls the shop through each kind of client. */
final class ServletClientsTest extends AdapterContract {
  @FeignClient("shop")
  interface ShopClient {
    @GetMapping("/items")
    String items();
  }

  @FeignClient(name = "outside", url = "${outside}")
  interface OutsideClient {
    @GetMapping("/items")
    String items();
  }

  @EnableAutoConfiguration
  @EnableFeignClients(clients = {ShopClient.class, OutsideClient.class})
  @Import(Front.class)
  static class Application {
    @Bean
    @LoadBalanced
    RestTemplate template() {
      return new RestTemplate();
    }

    @Bean
    @LoadBalanced
    RestClient.Builder restClient() {
      return RestClient.builder();
    }

    @Bean
    @LoadBalanced
    WebClient.Builder webClient() {
      return WebClient.builder();
    }

    @Bean
    RestTemplate plainTemplate() {
      return new RestTemplate();
    }
  }

  @RestController
  static class Front {
    private final Map<String, Supplier<String>> clients;

    Front(ListableBeanFactory beans, Environment environment) {
      String url = "http://shop/items";
      clients =
          Map.of(
              "RestTemplate",
                  () ->
                      beans.getBean("template", RestTemplate.class).getForObject(url, String.class),
              "RestClient",
                  () ->
                      beans
                          .getBean("restClient", RestClient.Builder.class)
                          .build()
                          .get()
                          .uri(url)
                          .retrieve()
                          .body(String.class),
              "WebClient",
                  () ->
                      beans
                          .getBean("webClient", WebClient.Builder.class)
                          .build()
                          .get()
                          .uri(url)
                          .retrieve()
                          .bodyToMono(String.class)
                          .block(),
              "OpenFeign", () -> beans.getBean(ShopClient.class).items(),
              "plainTemplate",
                  () ->
                      beans
                          .getBean("plainTemplate", RestTemplate.class)
                          .getForObject(environment.getProperty("outside"), String.class),
              "plainFeign", () -> beans.getBean(OutsideClient.class).items());
    }

    @GetMapping("/through/{client}")
    String through(@PathVariable("client") String client) {
      return clients.get(client).get();
    }
  }

  private Shop shop;
  private ConfigurableApplicationContext application;
  private RestClient client;

  @Override
  protected void start(Map<String, String> settings) throws IOException {
    shop = new Shop(PROVIDERS);
    Map<String, String> all = new HashMap<>(settings);
    all.put("outside", shop.addressOf(0));
    application = shop.start(Application.class, "servlet", all);
    client = application.getBean("restClient", RestClient.Builder.class).build();
  }

  @AfterAll
  void stop() {
    shop.close();
  }

  private String call(String url, Map<String, String> headers) {
    return client
        .get()
        .uri(URI.create(url))
        .headers(all -> headers.forEach(all::set))
        .retrieve()
        .body(String.class);
  }

  @Override
  protected String call(Map<String, String> headers) {
    return call("http://shop/items", headers);
  }

  @Override
  protected ConsumerStatus status() {
    return application.getBean(StatusSource.class).status();
  }

  @ParameterizedTest
  @ValueSource(strings = {"RestTemplate", "RestClient", "WebClient", "OpenFeign"})
  void eachClientIsRoutedAndCarriesOnlyTheNamedHeaders(String kind) throws Exception {
    applyLanes();
    for (int i = 0; i < 4; i++) {
      assertThat(Shop.get(application, "/through/" + kind, "X-Lane", "gray", "X-Other", "1"))
          .isEqualTo("c");
      assertThat(shop.lastHeaders).containsEntry("x-lane", "gray").doesNotContainKey("x-other");
      assertThat(Shop.get(application, "/through/" + kind)).isIn("a", "b");
      assertThat(shop.lastHeaders).doesNotContainKey("x-lane");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plainTemplate", "plainFeign"})
  void nothingTravelsToAHostOutsideTheLoadBalancer(String kind) {
    assertThat(Shop.get(application, "/through/" + kind, "X-Lane", "gray")).isEqualTo("a");
    assertThat(shop.lastHeaders).doesNotContainKey("x-lane");
  }

  @Test
  void theMethodThePathTheQueryAndTheHeadersAreTheCall() throws Exception {
    apply(
        "{name: one, condition: 'method = GET & arguments[0] = /admin/* & arguments[1].user = a/b & attachments[X-TENANT] = acme => name = c'}",
        "{name: rest, priority: -1, condition: => name = a}");
    assertThat(call("http://shop/%61dmin/x?user=a%2Fb&user=2", Map.of("x-tenant", "acme")))
        .isEqualTo("c");
    assertThat(call("http://shop/admin/x?user=2", Map.of("x-tenant", "acme"))).isEqualTo("a");
  }

  @Test
  void credentialsReachNoRule() throws Exception {
    apply(
        "{name: peek, type: groovy, script: \"[invocation.attachments, invocation.getAttachment('Authorization'), invocation.arguments[1]].toString().contains('hush') ? [invokers[2]] : [invokers[0]]\"}");
    assertThat(
            call(
                "http://shop/?access_token=hush",
                Map.of("Authorization", "hush", "Cookie", "id=hush", "X-Api-Key", "hush")))
        .isEqualTo("a");
    assertThat(call("http://shop/", Map.of("X-Note", "hush"))).isEqualTo("c");
  }

  @Test
  void actuatorShowsTheRulesTheirMetersAndTheHealth() throws Exception {
    apply("{name: broken, type: groovy, script: System.exit(1)}");
    assertThat(Shop.get(application, "/actuator/routebox")).contains("\"shop\"", "refused");
    assertThat(Shop.get(application, "/actuator/health")).contains("DEGRADED");
    assertThat(Shop.get(application, "/actuator/metrics"))
        .contains("routebox.rule.state", "routebox.decisions");
  }

  @Test
  void noClassOfDubbosIsNeeded() {
    assertThat(getClass().getClassLoader().getResource("org/apache/dubbo/common/URL.class"))
        .isNull();
  }
}
