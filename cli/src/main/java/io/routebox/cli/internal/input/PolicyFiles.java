package io.routebox.cli.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.policy.Policy;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One side of a comparison: a policy, with the files that it extends and its approvals. Given as
 * {@code REVISION:FILE}, they are all read from that revision of the git repository that holds the
 * file.
 */
public final class PolicyFiles implements AutoCloseable {
  private static final int MAX_FILES = 20;

  private final String given;
  private final Set<Path> current = new LinkedHashSet<>();
  private String revision = "";
  private Path repository = Path.of("");
  private @Nullable Path copies;

  public PolicyFiles(String given) {
    this.given = given;
  }

  public Policy load() {
    int colon = given.lastIndexOf(':');
    try {
      boolean inGit = colon > 0 && !given.startsWith("classpath:") && !Files.exists(Path.of(given));
      Path file =
          inGit ? checkOut(given.substring(0, colon), given.substring(colon + 1)) : Path.of(given);
      Policy policy;
      if (inGit) {
        follow(file, 0);
        policy = Policy.load(file.toString());
      } else {
        policy = Policy.load(given);
        follow(isFile(given) ? file : null, 0);
      }
      return policy;
    } catch (IOException | java.nio.file.InvalidPathException e) {
      throw new DocumentException(given, "cannot be read: " + e.getMessage());
    } catch (DocumentException e) {
      throw copies == null
          ? e
          : new DocumentException(given, named(String.valueOf(e.getMessage())));
    }
  }

  private static boolean isFile(String location) {
    return !location.matches("default|strict|classpath:.*");
  }

  /**
   * Returns where the file's copy goes. Its path is taken from here, or else from the top of the
   * repository.
   */
  private Path checkOut(String name, String path) throws IOException {
    Path file = Path.of(path).toAbsolutePath().normalize();
    Path folder = file.getParent();
    while (folder != null && !Files.isDirectory(folder)) {
      folder = folder.getParent();
    }
    Path near = requireNonNullElse(folder, file);
    repository = Path.of(new String(git(near, "", "rev-parse", "--show-toplevel"), UTF_8).strip());
    revision =
        new String(
                git(repository, "", "rev-parse", "--verify", "--end-of-options", name + "^{tree}"),
                UTF_8)
            .strip();
    copies = Files.createTempDirectory("routebox-policy").toRealPath().resolve("revision");
    for (Path inside :
        List.of(
            repository.relativize(near.toRealPath().resolve(near.relativize(file))),
            Path.of(path))) {
      Path copy = copies.resolve(inside).normalize();
      if (copy.startsWith(copies) && fetch(copy)) {
        return copy;
      }
    }
    throw new IOException("the revision has no such file");
  }

  /** Copies a file of the revision, if there is one. */
  private boolean fetch(Path copy) throws IOException {
    String inside =
        requireNonNull(copies).relativize(copy).toString().replace(java.io.File.separatorChar, '/');
    byte[] reply =
        git(repository, revision + ":" + inside + "\n", "cat-file", "--batch", "--follow-symlinks");
    String head = new String(reply, StandardCharsets.ISO_8859_1).lines().findFirst().orElse("");
    if (head.endsWith(" missing")) {
      return false;
    }
    if (!head.matches("\\p{XDigit}+ blob [0-9]+")) {
      throw new IOException(inside + " is no plain file of the revision");
    }
    Files.createDirectories(copy.getParent());
    Files.write(copy, Arrays.copyOfRange(reply, head.length() + 1, reply.length - 1));
    return true;
  }

  private static byte[] git(Path folder, String input, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("git", "-C", folder.toString()));
    command.addAll(List.of(arguments));
    Process git = new ProcessBuilder(command).start();
    try (OutputStream in = git.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    // The largest file that is asked for, and git's line before it.
    int most = InputLimit.APPROVALS.bytes() + 1024;
    byte[] out = git.getInputStream().readNBytes(most);
    if (out.length == most) {
      git.destroy();
      throw new IOException(input.strip() + " is larger than a policy or an approvals file may be");
    }
    String complaint = new String(git.getErrorStream().readAllBytes(), UTF_8).strip();
    if (git.onExit().join().exitValue() != 0) {
      throw new IOException(
          "it is no file, and as REVISION:FILE, git says: " + Text.shorten(complaint, 200));
    }
    return out;
  }

  private void follow(@Nullable Path file, int depth) throws IOException {
    if (file == null || depth > MAX_FILES || !take(file)) {
      return;
    }
    YamlNode policy = YamlNode.parse(file.toString(), TextFile.read(file, InputLimit.POLICY));
    for (String key : List.of("approvals", "extends")) {
      String location = policy.given(key).map(node -> node.text().strip()).orElse("default");
      if (isFile(location)) {
        Path other = file.resolveSibling(location).normalize();
        if (copies != null
            && file.startsWith(copies)
            && !other.startsWith(copies)
            && !Path.of(location).isAbsolute()) {
          throw new IOException(
              location + " is outside the repository, so the revision does not have it");
        }
        if (key.equals("extends")) {
          follow(other, depth + 1);
        } else {
          take(other);
        }
      }
    }
  }

  /** Makes a file readable, and returns whether it exists. */
  private boolean take(Path file) throws IOException {
    if (copies != null && file.startsWith(copies)) {
      return fetch(file);
    }
    return Files.isRegularFile(file) && current.add(file.toRealPath());
  }

  /** The files that are read as they are now. */
  public Set<Path> current() {
    return current;
  }

  /** A text with each copy's path replaced by what the user would call it. */
  public String named(String text) {
    return copies == null
        ? text
        : text.replace(
            copies + java.io.File.separator, given.substring(0, given.lastIndexOf(':') + 1));
  }

  @Override
  public void close() {
    if (copies == null) {
      return;
    }
    try (Stream<Path> files = Files.walk(copies.getParent())) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
