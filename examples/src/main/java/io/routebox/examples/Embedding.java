package io.routebox.examples;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import java.util.List;

/** Routebox in a client of any kind: providers are your own objects, and come back as such. */
public final class Embedding {
  private record Server(String name, String url) {}

  private Embedding() {}

  /** Routes two calls. */
  public static void main(String[] arguments) {
    List<Server> servers =
        List.of(
            new Server("alpha", "http://10.0.0.1:8080/orders?zone=east"),
            new Server("beta", "http://10.0.0.2:8080/orders?zone=west"));
    try (Routebox routebox = Routebox.create()) {
      Router<Server> router = routebox.router("consumer://10.0.0.9/orders", Server::url);
      router.setProviders(servers);
      router.setRules(
          List.of(
              Rule.script(
                      "javascript",
                      "invokers.filter(p => p.url.getParameter('zone') === invocation.arguments[0])")
                  .withRuntime(true)));
      for (String zone : List.of("east", "west")) {
        System.out.println(
            zone + " goes to " + router.route(Call.of("find", zone)).selected().get(0).name());
      }
    }
  }
}
