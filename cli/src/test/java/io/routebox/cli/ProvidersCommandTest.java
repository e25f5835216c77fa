package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cases.internal.Inputs;
import io.routebox.engine.ServiceUrl;
import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.curator.test.InstanceSpec;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ProvidersCommandTest {
  @TempDir Path folder;

  private List<ServiceUrl> readBack(Cli run) {
    return Inputs.providers(Cli.write(folder, "providers.txt", run.out()));
  }

  /** Real providers register in each way that Dubbo has. */
  @Test
  @Tag("long")
  void findsProvidersUnderEitherKindOfDiscovery() throws Exception {
    System.setProperty("dubbo.application.enable-file-cache", "false");
    Map<String, String> expected = new HashMap<>();
    List<FrameworkModel> frameworks = new ArrayList<>();
    try (LoopbackZooKeeper zookeeper = new LoopbackZooKeeper()) {
      try {
        for (String way :
            List.of(
                "interface local dubbo",
                "all local dubbo",
                "instance local dubbo",
                "instance local tri",
                "instance remote dubbo")) {
          String[] words = way.split(" ", -1);
          ApplicationConfig application =
              new ApplicationConfig("shop-" + words[0] + words[1] + words[2]);
          application.setMetadataType(words[1]);
          ServiceConfig<LiveShop.Orders> service = new ServiceConfig<>();
          service.setInterface(LiveShop.Orders.class);
          service.setRef(user -> way);
          service.setToken("credential");
          service.setVersion(words[2]);
          service.setParameters(new HashMap<>(Map.of("lane", way.replace(' ', '-'))));
          int port = InstanceSpec.getRandomPort();
          expected.put(words[2] + ":" + port, way.replace(' ', '-'));
          frameworks.add(new FrameworkModel());
          DubboBootstrap.newInstance(frameworks.get(frameworks.size() - 1))
              .application(application)
              .registry(
                  new RegistryConfig(
                      zookeeper.address() + "?file.cache=false&register-mode=" + words[0]))
              .protocol(new ProtocolConfig(words[2], port))
              .service(service)
              .start();
        }
        String name = LiveShop.Orders.class.getName();
        Cli all = Cli.on(zookeeper.address(), "providers", "--service", name).expect(0);
        assertThat(
                readBack(all).stream()
                    .collect(
                        Collectors.toMap(
                            url -> url.protocol() + ":" + url.port(),
                            url -> url.parameter("lane"))))
            .isEqualTo(expected);
        assertThat(readBack(all))
            .allMatch(
                url ->
                    url.parameter("application").startsWith("shop-") && url.service().equals(name));
        assertThat(all.out()).doesNotContain("credential");

        assertThat(
                Cli.on(zookeeper.address(), "providers", "--service", name + "s").expect(1).err())
            .contains("did you mean");
      } finally {
        frameworks.forEach(FrameworkModel::destroy);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void findsThemInNacosAndSaysWhomItCannotDescribe(int version) throws IOException {
    try (FakeNacos nacos = new FakeNacos(version, null)) {
      List<String> odd = List.of("a b # c", "x,", "\u001b[2J", "[1]", "a,dubbo://b", "华东", "50%;");
      nacos.instances.put(
          "providers:a.Shop::",
          IntStream.range(0, odd.size())
              .<Object>mapToObj(
                  i ->
                      Map.of(
                          "ip", "10.0.0.1", "port", i + 1, "metadata", Map.of("zone", odd.get(i))))
              .toList());
      BiFunction<String, Boolean, Object> instance =
          (revision, healthy) ->
              Map.of(
                  "ip",
                  "10.0.0.2",
                  "port",
                  9,
                  "healthy",
                  healthy,
                  "metadata",
                  Map.of(
                      "dubbo.metadata.revision",
                      revision,
                      "dubbo.metadata.storage-type",
                      "remote",
                      "dubbo.endpoints",
                      "[{\"port\": 50, \"protocol\": \"tri\"}]"));
      nacos.instances.put("shop", List.of(instance.apply("r1", true), instance.apply("r2", false)));
      nacos.configs.put(nacos.publicId() + "/mapping/a.Shop", "shop,gone");
      nacos.configs.put(
          nacos.publicId() + "/r1/shop",
          "{\"services\": {\"a.Shop:tri\": {\"name\": \"a.Shop\", \"protocol\": \"tri\", \"params\": {\"zone\": \"west\"}}}}");
      List<ServiceUrl> found =
          readBack(Cli.on(nacos.address(), "providers", "--service", "a.Shop").expect(0));
      assertThat(found.subList(0, odd.size()))
          .extracting(url -> url.parameter("zone"))
          .isEqualTo(odd);
      assertThat(found).last().hasToString("tri://10.0.0.2:50/a.Shop?application=shop&zone=west");
      Cli.on(nacos.address(), "providers", "--service", "a.Shop:2").expect(1);
      nacos.instances.put("shop", List.of(instance.apply("r2", true)));
      assertThat(Cli.on(nacos.address(), "providers", "--service", "a.Shop").expect(2).err())
          .contains("10.0.0.2:9", "left out");
    }
  }
}
