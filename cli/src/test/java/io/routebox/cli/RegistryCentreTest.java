package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.SourceStatus;
import io.routebox.bundle.Bundles;
import io.routebox.centres.RegistryCentre;
import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A consumer without Dubbo follows what {@code bundle apply} writes. */
@Tag("long")
final class RegistryCentreTest {
  @TempDir Path folder;

  private void apply(String registry, String zone) {
    Cli.on(
            registry,
            "bundle",
            "apply",
            Cli.write(
                    folder.resolve("rules"),
                    "routebox.yaml",
                    "version: 1\nrules: [{name: zone, condition: => zone = " + zone + "}]")
                .getParent())
        .expect(0);
  }

  private static void await(Supplier<Object> value, Object expected) throws InterruptedException {
    for (int i = 0; i < 600 && !value.get().equals(expected); i++) {
      Thread.sleep(50);
    }
    assertThat(value.get()).isEqualTo(expected);
  }

  /** Ends with the server away, and the last rules in force. */
  private void follow(String registry, AutoCloseable server) throws Exception {
    try (RegistryCentre centre = RegistryCentre.open(registry);
        Bundles bundles = Bundles.follow(List.of("default"), centre, null);
        Routebox routebox = Routebox.create()) {
      Router<String> router =
          routebox.router(
              "consumer://10.0.0.9/shop", zone -> "http://10.0.0.1:80/shop?zone=" + zone);
      router.setProviders(List.of("a", "b"));
      router.follow(bundles);
      Supplier<Object> selected = () -> router.route(Call.of("GET")).selected();
      await(() -> bundles.status().get(0).state(), SourceStatus.State.OK);
      for (String zone : List.of("a", "b")) {
        apply(registry, zone);
        await(selected, List.of(zone));
      }
      server.close();
      await(() -> bundles.status().get(0).state(), SourceStatus.State.AWAY);
      assertThat(selected.get()).isEqualTo(List.of("b"));
    }
  }

  @Test
  void fromZooKeeper() throws Exception {
    try (LoopbackZooKeeper server = new LoopbackZooKeeper()) {
      follow(
          server.address() + "?group=prod&namespace=prod&username=ann&password=pw&acl=owner",
          server::stop);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void fromNacos(int version) throws Exception {
    try (FakeNacos server = new FakeNacos(version, null)) {
      try (RegistryCentre lost =
          RegistryCentre.open("nacos://" + server.server() + "?contextPath=elsewhere")) {
        assertThatThrownBy(() -> lost.read("bundle.default"))
            .as("a wrong path is no empty bundle")
            .isInstanceOf(IOException.class);
      }
      follow(server.address(), server);
    }
  }

  @Test
  void aMalformedAddressIsRefusedWithoutItsPassword() {
    assertThatThrownBy(() -> RegistryCentre.open("etcd://ann:hush@127.0.0.1"))
        .hasMessageContaining("routebox.registry")
        .hasMessageNotContaining("hush");
  }
}
