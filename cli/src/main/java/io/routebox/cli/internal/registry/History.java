package io.routebox.cli.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.routebox.document.DocumentException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The live rules of one service or application after each of its latest changes.
 *
 * @param target as {@link StoredRule#target} has it
 * @param versions oldest first
 */
public record History(int format, String target, List<Version> versions) {
  static final String PREFIX = "history-";

  private static final int FORMAT = 1;
  private static final int MAX_VERSIONS = 20;

  /** Half of what ZooKeeper takes in one node. */
  private static final int MAX_BYTES = 512 << 10;

  /**
   * One state of the rules.
   *
   * @param change {@code publish}, {@code promote}, {@code remove}, {@code rollback}, or {@code
   *     found} for what other tools left
   * @param restores the version that a rollback went back to
   * @param contents rule URLs, or one YAML document
   */
  public record Version(
      int number, String time, String change, @Nullable Integer restores, List<String> contents) {}

  static History empty(String target) {
    return new History(FORMAT, target, List.of());
  }

  static String keyOf(String target) {
    return PREFIX + UUID.nameUUIDFromBytes(target.getBytes(UTF_8));
  }

  static History parse(String key, String text) {
    History history;
    try {
      history = new Gson().fromJson(text, History.class);
    } catch (JsonParseException e) {
      history = null;
    }
    if (history == null
        || history.format != FORMAT
        || history.target == null
        || !keyOf(history.target).equals(key)
        || history.versions == null
        || history.versions.stream()
            .anyMatch(
                one ->
                    one == null
                        || one.contents == null
                        || one.contents.stream().anyMatch(Objects::isNull))) {
      throw new DocumentException(
          key,
          "this node of the registry is no history in format "
              + FORMAT
              + "; upgrade Routebox, or delete the node");
    }
    return history;
  }

  String toJson() {
    return new Gson().toJson(this);
  }

  /**
   * This history with a state added, unless it ends in that already. Number 0 is the state without
   * rules before the first.
   */
  History after(String change, @Nullable Integer restores, List<StoredRule> live) {
    List<String> contents = live.stream().map(StoredRule::content).distinct().sorted().toList();
    Version last = versions.isEmpty() ? null : versions.get(versions.size() - 1);
    if (last != null && last.contents.equals(contents) && restores == null) {
      return this;
    }
    List<Version> kept = new ArrayList<>(versions);
    kept.add(
        new Version(
            last != null ? last.number + 1 : contents.isEmpty() ? 0 : 1,
            Instant.now().truncatedTo(java.time.temporal.ChronoUnit.SECONDS).toString(),
            change,
            restores,
            contents));
    while (kept.size() > MAX_VERSIONS
        || (kept.size() > 2
            && new History(format, target, kept).toJson().getBytes(UTF_8).length > MAX_BYTES)) {
      kept.remove(0);
    }
    return new History(format, target, List.copyOf(kept));
  }

  public List<StoredRule> rulesOf(Version version) {
    return version.contents.stream()
        .flatMap(content -> StoredRule.of(target, content).stream())
        .toList();
  }

  public Optional<Version> version(int number) {
    return versions.stream().filter(one -> one.number == number).findAny();
  }

  /**
   * The versions that rollbacks go back through, latest first. One that was rolled back is not
   * among them.
   */
  public List<Version> earlier() {
    List<Version> line = new ArrayList<>();
    for (int i = versions.size() - 1, below = Integer.MAX_VALUE; i >= 0; i--) {
      Version one = versions.get(i);
      if (one.number < below) {
        line.add(one);
        below = requireNonNullElse(one.restores, one.number);
      }
    }
    return line.subList(Math.min(1, line.size()), line.size());
  }
}
