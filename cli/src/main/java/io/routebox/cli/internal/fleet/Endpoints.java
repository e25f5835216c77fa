package io.routebox.cli.internal.fleet;

import static io.routebox.cli.internal.fleet.JsonClient.objectsAt;
import static io.routebox.cli.internal.fleet.JsonClient.textAt;

import com.google.gson.JsonObject;
import io.routebox.RuleStatus;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Asks consumers themselves, through Spring Boot's Actuator or Dubbo's QoS port. */
public record Endpoints(JsonClient client, List<URI> addresses) implements Supplier<List<Member>> {
  private static final int THREADS = 32;
  private static final List<String> USUAL_PATHS = List.of("/actuator/routebox", "/routebox");

  @Override
  public List<Member> get() {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      return addresses.stream()
          .distinct()
          .map(address -> CompletableFuture.supplyAsync(() -> ask(address), threads))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .toList();
    } finally {
      threads.shutdown();
    }
  }

  private Member ask(URI address) {
    String name = JsonClient.nameOf(address);
    List<URI> places =
        address.getPath().matches("/?")
            ? USUAL_PATHS.stream().map(path -> JsonClient.under(address, path)).toList()
            : List.of(address);
    String why = "";
    for (URI place : places) {
      try {
        return memberIn(name, client.get(place));
      } catch (JsonClient.Refused e) {
        why =
            why.isEmpty()
                ? e.getMessage()
                    + (e.status == HttpURLConnection.HTTP_NOT_FOUND
                        ? "; expose the Actuator endpoint routebox"
                        : "")
                : why;
      } catch (IOException e) {
        return Member.unknown(
            name, why.isEmpty() ? "it does not answer: " + JsonClient.causeOf(e) : why);
      } catch (RuntimeException e) {
        why = why.isEmpty() ? "its answer is not the status of a Routebox of this version" : why;
      }
    }
    return Member.unknown(name, why);
  }

  private static Member memberIn(String name, JsonObject status) {
    Set<String> services = new TreeSet<>();
    List<Member.Held> rules = new ArrayList<>();
    List<Member.Count> counts = new ArrayList<>();
    for (JsonObject service : objectsAt(status, "services")) {
      String key = textAt(service, "service");
      // Rules are only loaded once there is a provider.
      if (service.get("providers").getAsInt() > 0) {
        services.add(key);
      }
      for (JsonObject rule : objectsAt(service, "rules")) {
        Member.Name own = new Member.Name(textAt(rule, "bundle"), textAt(rule, "name"));
        Member.Held held =
            new Member.Held(
                key,
                own,
                rule.get("shadow").getAsBoolean(),
                textAt(rule, "hash"),
                textAt(rule, "revision"),
                textAt(rule, "state"),
                textAt(rule, "reason"),
                textAt(rule, "cause").equals("disabled"));
        rules.add(held);
        JsonObject numbers = rule.getAsJsonObject("counts");
        for (String what :
            held.is(RuleStatus.State.NOT_FOR_THIS_CONSUMER) ? Set.<String>of() : numbers.keySet()) {
          if (!what.equals("calls") && !what.equals("runs")) {
            counts.add(
                new Member.Count(
                    own, numbers.has("compared"), what, numbers.get(what).getAsLong()));
          }
        }
      }
    }
    List<Member.Source> sources =
        objectsAt(status, "sources").stream()
            .map(
                source ->
                    new Member.Source(
                        textAt(source, "name"),
                        textAt(source, "bundle"),
                        textAt(source, "revision"),
                        textAt(source, "state"),
                        textAt(source, "reason")))
            .toList();
    return new Member(
        name, "", services, rules, sources, counts, status.get("loading").getAsBoolean());
  }
}
