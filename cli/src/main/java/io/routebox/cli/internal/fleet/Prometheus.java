package io.routebox.cli.internal.fleet;

import static io.routebox.cli.internal.fleet.JsonClient.objectsAt;
import static io.routebox.cli.internal.fleet.JsonClient.textAt;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.routebox.document.DocumentException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Asks a Prometheus that scrapes the consumers' meters. A consumer is a {@code job} with an {@code
 * instance}.
 *
 * @param selector label matchers without their braces, or empty for all. Each target that it
 *     selects is taken for a consumer.
 * @param maxAge the age from which a consumer's series are stale
 */
public record Prometheus(JsonClient client, URI address, String selector, Duration maxAge)
    implements Supplier<List<Member>> {
  /** How long a consumer is remembered after its last series. */
  private static final String MEMORY = "1h";

  private static final String BY_CONSUMER = "max by (job, instance) ";

  private record Sample(JsonObject labels, double value) {
    /**
     * Prometheus renames a meter's label if the target has one of that name, as {@code service} in
     * Kubernetes.
     */
    String label(String name) {
      return textAt(labels, labels.has("exported_" + name) ? "exported_" + name : name);
    }

    String job() {
      return textAt(labels, "job");
    }

    String consumer() {
      return job() + "/" + textAt(labels, "instance");
    }

    Member.Name rule() {
      return new Member.Name(label("bundle"), label("rule"));
    }
  }

  /** Throws a {@link DocumentException} if Prometheus cannot be asked. */
  @Override
  public List<Member> get() {
    try {
      return members();
    } catch (IOException e) {
      throw new DocumentException(
          JsonClient.nameOf(address), "Prometheus cannot be asked: " + JsonClient.causeOf(e));
    } catch (RuntimeException e) {
      throw new DocumentException(
          JsonClient.nameOf(address), "the answer is not that of Prometheus");
    }
  }

  private List<Member> members() throws IOException {
    // All queries are for one moment, by the server's own clock.
    String now = ask("time()", "").getAsJsonArray("result").get(1).getAsString();
    Map<String, List<Sample>> series =
        query(
                series(
                    "{__name__=~\"routebox_(calls_total|loading|rules_unmetered|source_state|rule_.*|shadow_calls_total)\"}"),
                now)
            .stream()
            .collect(Collectors.groupingBy(Sample::consumer));
    Map<String, Double> ages =
        byConsumer(query(BY_CONSUMER + "(" + ofAnyConsumer("time() - timestamp(%s)") + ")", now));
    List<Sample> remembered =
        query(BY_CONSUMER + "(" + ofAnyConsumer("count_over_time(%s[" + MEMORY + "])") + ")", now);
    Set<String> jobs = remembered.stream().map(Sample::job).collect(Collectors.toSet());
    List<Sample> targets = query(series("up{}"), now);
    Map<String, Double> up = byConsumer(targets);
    Set<String> scraped =
        byConsumer(query("count_over_time(" + series("up{}") + "[" + MEMORY + "])", now)).keySet();

    Set<String> names = new TreeSet<>(series.keySet());
    // A target that discovery has dropped has been retired, and is no longer a consumer.
    remembered.stream()
        .map(Sample::consumer)
        .filter(name -> up.containsKey(name) || !scraped.contains(name))
        .forEach(names::add);
    targets.stream()
        .filter(
            target -> !selector.isEmpty() || (target.value() == 0 && jobs.contains(target.job())))
        .map(Sample::consumer)
        .forEach(names::add);
    List<Member> members = new ArrayList<>();
    for (String name : names) {
      Double age = ages.get(name);
      members.add(
          up.getOrDefault(name, 1.0) == 0
              ? Member.unknown(name, "Prometheus cannot scrape it")
              : age == null
                  ? Member.unknown(name, "it has no current series of Routebox's")
                  : age * 1000 > (double) maxAge.toMillis()
                      ? Member.unknown(
                          name, "its series are stale, at " + Math.round(age) + " s old")
                      : memberOf(name, series.getOrDefault(name, List.of())));
    }
    return members;
  }

  /** Adds the user's matchers to a selector that ends in a brace. */
  private String series(String own) {
    return selector.isEmpty()
        ? own
        : own.substring(0, own.length() - 1) + (own.endsWith("{}") ? "" : ",") + selector + "}";
  }

  /** An expression over series of which every consumer has one. */
  private String ofAnyConsumer(String expression) {
    return Stream.of("routebox_loading{}", "routebox_rule_state{}")
        .map(own -> expression.replace("%s", series(own)))
        .collect(Collectors.joining(" or "));
  }

  private static Map<String, Double> byConsumer(List<Sample> samples) {
    return samples.stream().collect(Collectors.toMap(Sample::consumer, Sample::value, Math::min));
  }

  private static Member memberOf(String name, List<Sample> samples) {
    Set<String> services = new TreeSet<>();
    List<Member.Held> rules = new ArrayList<>();
    List<Member.Source> sources = new ArrayList<>();
    List<Member.Count> counts = new ArrayList<>();
    boolean loading = false;
    for (Sample one : samples) {
      boolean on = one.value() > 0;
      switch (textAt(one.labels(), "__name__")) {
        case "routebox_calls_total" -> services.add(one.label("service"));
        case "routebox_loading" -> loading |= on;
        case "routebox_rules_unmetered" -> {
          if (on) {
            return Member.unknown(
                name, "it has more rules than its meters show; ask it with --consumer");
          }
        }
        case "routebox_rule_outcomes_total" ->
            counts.add(
                new Member.Count(one.rule(), false, one.label("outcome"), (long) one.value()));
        case "routebox_rule_emptied_total" ->
            counts.add(new Member.Count(one.rule(), false, "emptied", (long) one.value()));
        case "routebox_shadow_calls_total" ->
            counts.add(new Member.Count(one.rule(), true, one.label("result"), (long) one.value()));
        // A state that says 0 has just been left, and its successor may not be there yet.
        case "routebox_source_state" -> {
          loading |= !on;
          if (on) {
            sources.add(
                new Member.Source(
                    one.label("source"),
                    one.label("bundle"),
                    one.label("revision"),
                    one.label("state"),
                    ""));
          }
        }
        case "routebox_rule_state" -> {
          loading |= !on;
          if (on) {
            rules.add(
                new Member.Held(
                    one.label("service"),
                    one.rule(),
                    one.label("shadow").equals("true"),
                    one.label("hash"),
                    one.label("revision"),
                    one.label("state"),
                    one.label("cause"),
                    one.label("cause").equals("disabled")));
          }
        }
        default -> {}
      }
    }
    return new Member(name, "", services, rules, sources, counts, loading);
  }

  private JsonObject ask(String expression, String time) throws IOException {
    return client
        .get(
            JsonClient.under(
                address,
                "/api/v1/query?query="
                    + URLEncoder.encode(expression, UTF_8)
                    + (time.isEmpty() ? "" : "&time=" + time)))
        .getAsJsonObject("data");
  }

  private List<Sample> query(String expression, String time) throws IOException {
    return objectsAt(ask(expression, time), "result").stream()
        .map(
            item ->
                new Sample(
                    item.getAsJsonObject("metric"),
                    item.getAsJsonArray("value").get(1).getAsDouble()))
        .toList();
  }
}
