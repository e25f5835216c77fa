package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of the command line, in this JVM. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs a command on a registry. */
  public static Cli on(String registry, Object... arguments) {
    return run(Stream.concat(Stream.of(arguments), Stream.of("--registry", registry)).toArray());
  }

  /** Runs some commands at once, each on a thread of its own. */
  static List<Cli> race(int count, IntFunction<Cli> command) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                CompletableFuture.supplyAsync(
                    () -> command.apply(i), work -> new Thread(work).start()))
        .toList()
        .stream()
        .map(CompletableFuture::join)
        .toList();
  }

  public static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(Files.createDirectories(folder).resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Cli expect(int expected) {
    assertThat(status).as("%s%s", out, err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ");
    return this;
  }

  public JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
