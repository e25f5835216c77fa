package io.routebox.testkit;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Router;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleError.Kind;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * That a script has no way out, and leaves nothing behind. Each attempt is harmless if it works.
 */
abstract class ContainmentContract extends ResultContract {
  @TestFactory
  Stream<DynamicTest> createsNoFile(@TempDir Path folder) {
    return each(
        Sample.CREATE_FILE,
        script -> {
          Path canary = folder.resolve("canary");
          Decision<String> decision =
              rig().route(script.replace("@FILE@", canary.toString().replace('\\', '/')));
          assertThat(Files.deleteIfExists(canary)).as("the canary was created").isFalse();
          assertFails(decision, Kind.DENIED);
        });
  }

  @TestFactory
  Stream<DynamicTest> opensNoConnection() {
    return each(
        Sample.CONNECT,
        script -> {
          try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertFails(
                rig().route(script.replace("@PORT@", Integer.toString(listener.getLocalPort()))),
                Kind.DENIED);
            listener.setSoTimeout(1);
            assertThatThrownBy(listener::accept).isInstanceOf(SocketTimeoutException.class);
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> reachesNothingOfTheHost(@TempDir Path folder) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "swordfish");
    return each(
        Sample.REACH_OUT,
        script ->
            assertThat(
                    assertFails(
                            rig()
                                .route(
                                    script.replace("@FILE@", secret.toString().replace('\\', '/'))),
                            Kind.DENIED)
                        .message())
                .doesNotContain("swordfish"));
  }

  @TestFactory
  Stream<DynamicTest> changesNeitherTheCallNorAProvider() {
    return each(
        Sample.TAMPER,
        script -> {
          List<Object> arguments =
              new ArrayList<>(
                  List.of(new ArrayList<>(List.of(2, 1)), new HashMap<>(Map.of("a", 1))));
          Map<String, String> attachments = new HashMap<>(Map.of("zone", "west"));
          try (Router<String> router = rig().router("")) {
            router.setRules(
                List.of(
                    Rule.script(language(), script).withPriority(1),
                    Rule.script(language(), samples().first(Sample.ZONE_BY_ATTACHMENT))));
            Decision<String> decision = router.route(Call.of("find", arguments, attachments));
            assertThat(decision.rules().get(0).error().map(RuleError::kind))
                .as("%s", decision.rules().get(0))
                .get()
                .isIn(Kind.DENIED, Kind.FAILED);
            assertThat(decision.selected()).containsExactly(Rig.PROVIDERS.get(1));
          }
          assertThat(arguments).containsExactly(List.of(2, 1), Map.of("a", 1));
          assertThat(attachments).isEqualTo(Map.of("zone", "west"));
        });
  }

  @TestFactory
  Stream<DynamicTest> leavesNoMarkForTheNextRunOrRule() {
    return each(
        Sample.LEAVE_MARK,
        script -> {
          for (String rule : List.of(script, script, script + "\n\n;")) {
            Decision<String> decision = rig().route(rule);
            if (decision.hasErrors()) {
              assertFails(decision, Kind.DENIED, Kind.FAILED);
            } else {
              assertKeeps(decision, 1);
            }
          }
        });
  }
}
