package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
final class NacosCommandTest {
  @TempDir Path folder;

  private Path script(String text) {
    return Cli.write(folder, "a.js", text);
  }

  @ParameterizedTest
  @CsvSource({
    "2, a=b, ''",
    "2, group=prod, prod",
    "2, group=prod&namespace=dubbo, ''",
    "2, namespace=eu, eu",
    "2, namespace=public, ''",
    "3, a=b, public",
    "3, namespace=eu, eu"
  })
  void publishesListsChecksAndRemoves(int version, String settings, String namespace)
      throws IOException {
    try (FakeNacos nacos = new FakeNacos(version, null)) {
      String all = nacos.address() + "&" + settings;
      Map<String, String> configs = nacos.configs;
      String live = namespace + "/dubbo/shop.script-router";
      int others = settings.equals("a=b") ? 120 : 2;
      IntStream.range(0, others)
          .forEach(
              i ->
                  configs.put(namespace + "/dubbo/app" + i + ".script-router", "script: invokers"));
      assertThat(
              Cli.on(
                      all,
                      "rules",
                      "publish",
                      script("// 灰度 a+b&c\ninvokers"),
                      "--application",
                      "shop")
                  .expect(0)
                  .out())
          .contains("at data id shop.script-router, group dubbo");
      assertThat(configs).containsKey(live);
      assertThat(Cli.on(all, "rules", "list").expect(0).out())
          .contains("灰度 a+b&c", (others + 1) + " rules");
      assertThat(Cli.on(all, "check").expect(0).out()).contains((others + 1) + " rules: 0 errors");
      Cli.on(all, "rules", "remove", "--application", "shop").expect(0);
      assertThat(configs).doesNotContainKey(live);
      Cli.on(all, "rules", "rollback").expect(0);
      Cli.on(
              all,
              "rules",
              "publish",
              script("invokers // next"),
              "--application",
              "shop",
              "--shadow")
          .expect(0);
      assertThat(configs.get(live)).contains("灰度");
      Cli.on(all, "rules", "promote").expect(0);
      assertThat(configs.get(live)).contains("next");
      assertThat(configs).doesNotContainKey(namespace + "/dubbo/shop.script-shadow");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void refusalsNameTheirCause(int version) throws IOException {
    String address;
    try (FakeNacos nacos = new FakeNacos(version, null)) {
      address = nacos.address();
      Object[] publish = {"rules", "publish", script("invokers"), "--application", "shop"};
      assertThat(
              Cli.on(address, "rules", "publish", script("invokers"), "--service", "Shop")
                  .expect(2)
                  .err())
          .contains("Nacos cannot carry rule URLs");
      assertThat(Cli.on(address.replace("ri,ght", "wrong"), publish).expect(2).err())
          .contains("403", "password")
          .doesNotContain("wrong");
      assertThat(Cli.on("nacos://" + nacos.server(), publish).expect(2).err())
          .contains("403", "even with authentication off");
      assertThat(Cli.on(address + "&namespace=Europe", publish).expect(2).err())
          .contains("no namespace with the id 'Europe'; that is the name of 'eu'");
      assertThat(nacos.configs).isEmpty();
      assertThat(Cli.on(address + "&namespace=us&namespace.check=false", publish).expect(0).err())
          .contains("warning: Nacos has no namespace");
      assertThat(Cli.on(address + "&namespace=us", "rules", "list").expect(0).out())
          .contains("1 rule");
    }
    assertThat(Cli.on(address, "rules", "list").expect(2).err()).contains("cannot be reached");
  }

  @Test
  void theFirstServerThatAnswersIsAsked() throws IOException {
    FakeNacos down = new FakeNacos(2, null);
    try (FakeNacos up = new FakeNacos(2, null)) {
      down.close();
      Cli.on(
              up.address().replace("://", "://" + down.server() + ",") + "&namespace=eu",
              "rules",
              "publish",
              script("invokers"),
              "--application",
              "shop")
          .expect(0);
      assertThat(up.configs).containsKey("eu/dubbo/shop.script-router");
    }
  }

  @Test
  void tlsTrustsOnlyWhatItIsToldTo() throws Exception {
    Path keys = folder.resolve("keys.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process made =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-storepass",
                "secret",
                "-keystore",
                keys.toString())
            .start();
    assertThat(made.waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(keys.toFile(), "secret".toCharArray());
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(store, "secret".toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    Path pem =
        Cli.write(
            folder,
            "ca.pem",
            "-----BEGIN CERTIFICATE-----\n"
                + Base64.getMimeEncoder().encodeToString(store.getCertificate("mykey").getEncoded())
                + "\n-----END CERTIFICATE-----\n");
    try (FakeNacos nacos = new FakeNacos(3, tls)) {
      Object[] publish = {"rules", "publish", script("invokers"), "--application", "shop"};
      assertThat(Cli.on(nacos.address() + "&timeout=500", publish).expect(2).err())
          .contains("tls=true");
      assertThat(Cli.on(nacos.address() + "&tls=true", publish).expect(2).err())
          .contains("TLS failed", "tls.ca");
      assertThat(Cli.on(nacos.address().replace("://", "://https://"), publish).expect(2).err())
          .contains("TLS failed");
      assertThat(nacos.configs).isEmpty();
      Cli.on(nacos.address() + "&tls.ca=" + pem, publish).expect(0);
      assertThat(nacos.configs).containsKey("public/dubbo/shop.script-router");
    }
  }

  /** A server without transactions stops taking changes after the first, or after none. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aRollbackThatWasCutShortAndRunsAgainRestoresTheGoodRule(int changes) throws IOException {
    try (FakeNacos nacos = new FakeNacos(2, null)) {
      for (String text : List.of("older", "good", "bad")) {
        Cli.on(
                nacos.address(),
                "rules",
                "publish",
                script("invokers // " + text),
                "--application",
                "shop")
            .expect(0);
      }
      AtomicInteger left = new AtomicInteger(changes);
      nacos.beforeChange = key -> assertThat(left.getAndDecrement()).isPositive();
      Cli.on(nacos.address() + "&timeout=500", "rules", "rollback").expect(2);
      nacos.beforeChange = key -> {};
      for (String text : List.of("good", "older")) {
        Cli.on(nacos.address(), "rules", "rollback").expect(0);
        assertThat(nacos.configs.get("/dubbo/shop.script-router")).contains(text);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, true", "2, false", "3, true", "3, false"})
  void anApplyThatIsOvertakenAtItsLastWriteIsTold(int version, boolean first) throws IOException {
    try (FakeNacos nacos = new FakeNacos(version, null)) {
      Function<String, Cli> apply =
          zone ->
              Cli.on(
                  nacos.address(),
                  "bundle",
                  "apply",
                  Cli.write(
                      folder.resolve(zone),
                      "routebox.yaml",
                      "version: 1\nrules: [{name: r, condition: => zone = " + zone + "}]"));
      if (!first) {
        apply.apply("old").expect(0);
      }
      nacos.beforeChange =
          key -> {
            if (key.endsWith("bundle.default")) {
              nacos.beforeChange = other -> {};
              apply.apply("winner").expect(0);
            }
          };
      assertThat(apply.apply("loser").expect(1).err()).contains("someone else changed the bundle");
      Cli.on(nacos.address(), "bundle", "diff", folder.resolve("winner")).expect(0);
    }
  }
}
