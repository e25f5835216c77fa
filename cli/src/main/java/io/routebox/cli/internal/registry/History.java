package io.routebox.cli.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.routebox.document.DocumentException;
import io.routebox.internal.source.Packing;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The live rules of one service or application, or the live revision of one bundle, after each of
 * its latest changes.
 *
 * @param target as {@link StoredRule#target} has it, or a bundle's name
 * @param versions oldest first
 */
public record History(String target, List<Version> versions) {
  static final String PREFIX = "history-";
  private static final int PLAIN = 1;

  /**
   * For a history that is too large to be plain. Each content stands once, and all is compressed.
   */
  private static final int PACKED = 2;

  /** How many rollbacks in a row are possible, and how many of the latest changes are shown. */
  private static final int KEPT = 20;

  /** Half of what ZooKeeper takes in one node. */
  private static final int MAX_BYTES = 512 << 10;

  private static final int MAX_UNPACKED_BYTES = 64 << 20;
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  /**
   * One state of the rules.
   *
   * @param change the command that made it, or {@code found} for what other tools left
   * @param restores the version that a rollback went back to
   * @param below for a rollback, the number under which the next one looks
   * @param contents rule URLs, one YAML document, or one revision's name
   */
  public record Version(
      int number,
      String time,
      String change,
      @Nullable Integer restores,
      @Nullable Integer below,
      List<String> contents) {
    private Version with(List<String> others) {
      return new Version(number, time, change, restores, below, others);
    }
  }

  /**
   * The stored form. If it is packed, it holds another, whose contents are places in {@code texts}.
   */
  private record Stored(
      int format,
      @Nullable String target,
      @Nullable List<Version> versions,
      @Nullable String packed,
      @Nullable List<String> texts) {}

  static History empty(String target) {
    return new History(target, List.of());
  }

  static String keyOf(String target) {
    return PREFIX + UUID.nameUUIDFromBytes(target.getBytes(UTF_8));
  }

  static History parse(String key, String text) {
    try {
      Stored stored = requireNonNull(GSON.fromJson(text, Stored.class));
      String target = requireNonNull(stored.target());
      if (keyOf(target).equals(key) && stored.format() == PLAIN) {
        return of(target, stored.versions());
      }
      if (keyOf(target).equals(key) && stored.format() == PACKED) {
        Stored inner =
            GSON.fromJson(
                new String(
                    Packing.unpack(key, requireNonNull(stored.packed()), MAX_UNPACKED_BYTES),
                    UTF_8),
                Stored.class);
        List<String> texts = requireNonNull(inner.texts());
        return of(
            target,
            converted(
                requireNonNull(inner.versions()), place -> texts.get(Integer.parseInt(place))));
      }
    } catch (RuntimeException e) {
      // Whatever is wrong with it is reported below.
    }
    throw new DocumentException(
        key,
        "this node of the registry is no history in format "
            + PLAIN
            + " or "
            + PACKED
            + "; upgrade Routebox, or delete the node");
  }

  /** Throws a {@link NullPointerException} for what JSON has left out. */
  static History of(String target, @Nullable List<Version> versions) {
    return new History(
        target,
        requireNonNull(versions).stream().map(one -> one.with(List.copyOf(one.contents))).toList());
  }

  private static List<Version> converted(List<Version> versions, UnaryOperator<String> convert) {
    return versions.stream()
        .map(one -> one.with(one.contents.stream().map(convert).toList()))
        .toList();
  }

  /** As many of the latest versions as fit into so many bytes. Throws if not even one does. */
  String toJson(int room) {
    int most = Math.min(room, MAX_BYTES);
    String plain = GSON.toJson(new Stored(PLAIN, target, versions, null, null));
    if (plain.getBytes(UTF_8).length <= most) {
      return plain;
    }
    for (int from = 0; from < versions.size(); from++) {
      Map<String, String> places = new LinkedHashMap<>();
      List<Version> kept =
          converted(
              versions.subList(from, versions.size()),
              content ->
                  places.computeIfAbsent(content, unused -> Integer.toString(places.size())));
      byte[] inner =
          GSON.toJson(new Stored(PACKED, null, kept, null, List.copyOf(places.keySet())))
              .getBytes(UTF_8);
      String packed = GSON.toJson(new Stored(PACKED, target, null, Packing.pack(inner), null));
      if (inner.length <= MAX_UNPACKED_BYTES && packed.getBytes(UTF_8).length <= most) {
        return packed;
      }
    }
    throw new DocumentException(target, "its rules are too large for a history");
  }

  History after(String change, @Nullable Integer restores, List<StoredRule> live) {
    return with(
        change, restores, live.stream().map(StoredRule::content).distinct().sorted().toList());
  }

  /**
   * This history with a state added, unless it ends in that already. Number 0 is the state without
   * rules before the first.
   */
  History with(String change, @Nullable Integer restores, List<String> contents) {
    Version last = versions.isEmpty() ? null : versions.get(versions.size() - 1);
    if (last != null && last.contents.equals(contents) && restores == null) {
      return this;
    }
    // The versions that rollbacks went back to may be dropped below, so each keeps its own bound.
    List<Version> all = new ArrayList<>();
    versions.forEach(
        one ->
            all.add(
                one.restores == null
                    ? one
                    : new Version(
                        one.number,
                        one.time,
                        one.change,
                        one.restores,
                        boundOf(one),
                        one.contents)));
    all.add(
        new Version(
            last != null ? last.number + 1 : contents.isEmpty() ? 0 : 1,
            Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
            change,
            restores,
            restores == null ? null : version(restores).map(this::boundOf).orElse(restores),
            contents));
    Set<Version> kept = new HashSet<>(all.subList(Math.max(0, all.size() - KEPT), all.size()));
    new History(target, all).earlier().stream().limit(KEPT).forEach(kept::add);
    return new History(target, all.stream().filter(kept::contains).toList());
  }

  public List<StoredRule> rulesOf(Version version) {
    return version.contents.stream()
        .flatMap(content -> StoredRule.of(target, content).stream())
        .toList();
  }

  public Optional<Version> version(int number) {
    return versions.stream().filter(one -> one.number == number).findAny();
  }

  /** The number of the latest version, or -1. */
  public int latest() {
    return versions.isEmpty() ? -1 : versions.get(versions.size() - 1).number;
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
        below = boundOf(one);
      }
    }
    return line.subList(Math.min(1, line.size()), line.size());
  }

  /** A rollback takes the place in the line of the version that it restores. */
  private int boundOf(Version one) {
    if (one.below != null) {
      return one.below;
    }
    return one.restores == null || one.restores >= one.number
        ? one.number
        : version(one.restores).map(this::boundOf).orElse(one.restores);
  }
}
