package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cli.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

final class EndpointsTest extends FleetContract {
  @Override
  List<Object> source() {
    return members.stream()
        .<Object>flatMap(member -> Stream.of("--consumer", "http://" + member.address()))
        .toList();
  }

  @Test
  void whatIsNoStatusIsUnknown() throws IOException {
    String address = members.get(0).address();
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cli run =
          Cli.run(
              "status",
              "--timeout",
              "1s",
              "--consumer",
              "ann:secret@" + address + "/metrics",
              address + "/missing",
              "127.0.0.1:" + mute.getLocalPort());
      assertThat(run.expect(1).out())
          .contains("no JSON object", "HTTP 404", "timed out", "3 unknown")
          .doesNotContain("secret");
    }
    assertThat(Cli.run("status", "--prometheus", address).expect(2).err())
        .contains("Prometheus cannot be asked: HTTP 404");
    Cli.run("status").expect(2);
    Cli.run("status", "--consumer", "file:///etc/hostname").expect(2);
  }
}
