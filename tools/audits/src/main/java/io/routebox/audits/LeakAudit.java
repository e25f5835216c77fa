package io.routebox.audits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.routebox.audits.Compositions.Composition;
import io.routebox.document.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Tests noninterference: what a script sees must not change with what it may not know. This prints
 * all that an entry's {@link Compositions} let a script see, error messages included. {@link
 * Worlds} runs it in two JVMs and compares them.
 */
final class LeakAudit {
  static final String SEEN = "seen ";

  private final Bench bench;
  private final Settings settings;

  LeakAudit(Bench bench, Settings settings) {
    this.bench = bench;
    this.settings = settings;
  }

  /** The secret is in the provider's URL, wherever the policy hides or denies it. */
  static Bench bench(String language, String secret) {
    try (InputStream in =
        requireNonNull(LeakAudit.class.getResourceAsStream("leaks-policy.yaml"))) {
      return new Bench(
          language,
          "composition",
          new String(in.readAllBytes(), UTF_8),
          // These two vary from run to run.
          "{cpuMillis: 20000, allocatedBytes: 4000000000}",
          "@://10.0.0.1:1/S?zone=a&owner=@&default.owner=@&find.owner=@".replace("@", secret));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns how many compositions were run. */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    Compositions compositions =
        new Compositions(
            bench,
            index,
            settings,
            trial -> {
              Bench.Located call = bench.locate(index, trial.probe(), CostAudit.SMALL, true);
              return call != null
                  && Compositions.built(report(index, trial, call.with(1, 0, 0), starting));
            });
    List<Composition> all = new ArrayList<>(compositions.variants(operand -> true));
    all.addAll(compositions.towers());
    for (Composition composition : all) {
      compositions.run(
          composition,
          CostAudit.SMALL,
          2,
          true,
          compositions.uses(),
          call -> report(index, composition, call, starting));
    }
    return all.size();
  }

  private Bench.Result report(
      int index, Composition composition, Bench.Located call, Consumer<String> starting) {
    String described = Compositions.describe(bench, index, composition);
    starting.accept(described);
    Bench.Result result = bench.run(call);
    List<String> seen = new ArrayList<>(List.of(described));
    result
        .told()
        .forEach(
            said ->
                seen.add(
                    said.matches("part \\d+")
                        ? bench.dialect.uses.get(Integer.parseInt(said.substring("part ".length())))
                        : said));
    seen.add(result.outcome());
    System.out.println(SEEN + seen.stream().map(Text::printable).collect(Collectors.joining("\t")));
    return result;
  }
}
