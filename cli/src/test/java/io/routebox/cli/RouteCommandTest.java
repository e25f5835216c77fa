package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class RouteCommandTest {
  @TempDir Path folder;

  private static Cli route(Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "route",
                    "--providers",
                    "../examples/providers.txt",
                    "--consumer",
                    "consumer://10.20.153.10/com.foo.BarService?zone=east"),
                Stream.of(more))
            .toArray());
  }

  @Test
  void explainsTheReadmesExample() {
    assertThat(
            route("--rules", "../examples/shop.yaml", "--method", "findOrders", "--arg", "1003")
                .expect(0)
                .out())
        .contains("applied", "172.22.3.91:20880")
        .endsWith("selected 1 of 6 providers\n  172.22.3.94:20880\n");
  }

  @Test
  void badRuleIsReportedAndTheOthersRun() {
    JsonObject result =
        route(
                "--format",
                "json",
                "--rules",
                Cli.write(folder, "A.JS", "1;\nJava.type('java.io.File')"),
                "../examples/conditions/same-host.rules")
            .expect(1)
            .json();
    assertThat(result.get("selected").toString()).isEqualTo("[\"10.20.153.10:20880\"]");
    assertThat(result.get("rules").toString())
        .contains(
            "\"outcome\":\"error\"",
            "\"kind\":\"denied\"",
            "\"line\":2",
            "\"outcome\":\"applied\"");
  }

  @Test
  void badInputGoesToStandardErrorAlone() {
    for (Cli run :
        List.of(
            route("--rules", "missing.rules"),
            route("--rulez"),
            route("--rules", "../examples/shop.yaml", "--arg", "{a"),
            route("--rules", "../examples/shop.yaml", "--policy", "strikt"))) {
      assertThat(run.expect(2).out()).isEmpty();
      assertThat(run.err()).startsWith("routebox: ");
    }
  }
}
