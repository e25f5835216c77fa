package io.routebox.testkit;

import static java.util.Objects.requireNonNull;

import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/** An engine's scripts for each {@link Sample}. */
public final class Samples {
  private final YamlNode scripts;

  private Samples(YamlNode scripts) {
    this.scripts = scripts;
  }

  /** The samples of {@code javascript}, {@code groovy} or {@code ruby}, which come with the kit. */
  public static Samples of(String language) {
    return read(Samples.class, language + ".yaml");
  }

  /** The samples in a resource beside a class. */
  public static Samples read(Class<?> neighbour, String resource) {
    return new Samples(
        resource(neighbour, resource)
            .withKeys(Stream.of(Sample.values()).map(Sample::name).toList()));
  }

  /** A YAML resource beside a class. */
  public static YamlNode resource(Class<?> neighbour, String resource) {
    try (InputStream in = requireNonNull(neighbour.getResourceAsStream(resource), resource)) {
      return YamlNode.parse(resource, TextFile.read(resource, in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All the scripts for a sample. */
  public List<String> all(Sample sample) {
    return scripts.require(sample.name()).list().stream().map(YamlNode::text).toList();
  }

  /** The first script for a sample. */
  public String first(Sample sample) {
    return all(sample).get(0);
  }
}
