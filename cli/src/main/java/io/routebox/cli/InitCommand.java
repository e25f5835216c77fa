package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.routebox.cli.internal.report.EditorFiles;
import io.routebox.document.DocumentException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Makes a folder with a rule, its cases, a CI workflow and files for editors.")
final class InitCommand extends Subcommand {
  enum Language {
    JAVASCRIPT("js"),
    GROOVY("groovy"),
    RUBY("rb");

    final String ending;

    Language(String ending) {
      this.ending = ending;
    }
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "FOLDER",
      description = "The working directory unless given.")
  private Path folder = Path.of(".");

  @Option(names = "--language", paramLabel = "javascript|groovy|ruby")
  private Language language = Language.JAVASCRIPT;

  @Option(
      names = "--editors",
      description = "Writes only the editors' files under .routebox, over any that are there.")
  private boolean editorsOnly;

  @Override
  public Integer call() {
    EditorFiles editors = new EditorFiles(template("members.txt"));
    Map<String, String> files =
        new TreeMap<>(
            Map.of(
                ".routebox/routebox.d.ts",
                editors.typeScript(),
                ".routebox/routebox.gdsl",
                editors.gdsl(),
                ".routebox/routebox.rbs",
                editors.rbs()));
    Stream.of("manifest", "policy", "cases")
        .forEach(
            name ->
                files.put(".routebox/" + name + ".schema.json", template(name + ".schema.json")));
    if (!editorsOnly) {
      Stream.of(
              "canary." + language.ending,
              "cases.yaml",
              "policy.yaml",
              "providers.txt",
              "jsconfig.json")
          .forEach(name -> files.put(name, template(name)));
      files.put("routebox.yaml", template("routebox.yaml").replace("ENDING", language.ending));
      files.put(".github/workflows/rules.yml", template("workflow.yml"));
      files.keySet().stream()
          .filter(name -> !name.startsWith(".routebox/"))
          .map(folder::resolve)
          .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
          .findFirst()
          .ifPresent(
              file -> {
                throw new DocumentException(
                    file.toString(),
                    "is there already, so nothing was written; give a new folder, or --editors");
              });
    }
    files.forEach(
        (name, text) -> {
          Path file = folder.resolve(name);
          try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.writeString(file, text);
          } catch (IOException e) {
            throw new DocumentException(file.toString(), "cannot be written: " + e);
          }
          print("wrote " + file.normalize());
        });
    if (!editorsOnly) {
      note("Next: routebox test " + folder);
    }
    return Main.OK;
  }

  private static String template(String name) {
    try (InputStream in =
        requireNonNull(InitCommand.class.getResourceAsStream("init/" + name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
