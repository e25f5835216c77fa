package io.routebox.bundle;

import static java.util.Objects.requireNonNullElse;

import io.routebox.SourceStatus;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last good state of one bundle, in memory and on disk. For one thread at a time, apart from
 * its status.
 */
final class HeldBundle {
  private static final Logger LOG = LoggerFactory.getLogger(Bundles.class);
  private static final long COMPLAINT_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** The pointer names the revision that is here, which is null for none. */
  record State(Pointer pointer, @Nullable Bundle revision) {}

  private final String source;
  private final @Nullable DiskCopy copy;
  private final Consumer<List<Rule>> receiver;
  private @Nullable State state;
  private String complaint = "";
  private long complainedAt;
  private volatile SourceStatus status;
  private volatile @Nullable String silence;

  HeldBundle(String source, @Nullable DiskCopy copy, Consumer<List<Rule>> receiver) {
    this.source = Text.printable(source);
    this.copy = copy;
    this.receiver = receiver;
    this.status = statusOf(SourceStatus.State.OK, "");
  }

  SourceStatus status() {
    SourceStatus now = status;
    String cause = silence;
    return cause == null
        ? now
        : new SourceStatus(
            now.name(), now.bundle(), now.revision(), SourceStatus.State.AWAY, cause);
  }

  /**
   * Notes why the source has stopped answering, or with null that it answers. That changes no rule.
   */
  void setSilence(@Nullable String cause) {
    if ((cause == null) != (silence == null)) {
      LOG.warn(
          "The source of the bundle {} {}",
          source,
          cause == null
              ? "answers again"
              : "does not answer, so its rules stay as they are: " + Text.printable(cause));
    }
    silence = cause;
  }

  private SourceStatus statusOf(SourceStatus.State health, String reason) {
    Pointer pointer = state == null ? null : state.pointer();
    return new SourceStatus(
        source,
        pointer != null ? pointer.bundle() : Bundle.isName(source) ? source : "",
        pointer == null ? "" : requireNonNullElse(pointer.revision(), ""),
        health,
        reason);
  }

  @Nullable Bundle revision() {
    return state == null ? null : state.revision();
  }

  /** Puts in force what the source holds. */
  void set(Pointer pointer, @Nullable Bundle revision) {
    boolean recovered = !complaint.isEmpty();
    complaint = "";
    boolean changed = put(new State(pointer, revision));
    status = statusOf(SourceStatus.State.OK, "");
    if (changed || recovered) {
      if (revision != null) {
        LOG.info(
            "Routebox follows revision {} of the bundle {}{}",
            revision.revision(),
            source,
            pointer.disabled().isEmpty()
                ? ""
                : ", with "
                    + Text.printable(Text.shorten(pointer.disabled().toString(), 500))
                    + " disabled");
      } else if (source.equals(Bundle.DEFAULT_NAME)) {
        LOG.info(
            "The bundle {} has no rules in the config centre; 'routebox bundle apply' puts them there",
            source);
      } else {
        LOG.warn(
            "The bundle {} has no rules in the config centre; check its name, or apply it", source);
      }
    }
  }

  /**
   * Stays with the last good revision.
   *
   * @param pointer the source's own, if that could be read: its disabled rules and drains still
   *     count
   */
  void keep(SourceStatus.State health, String cause, @Nullable Pointer pointer) {
    State last = state != null ? state : readCopy();
    if (last == null) {
      Rule unknown =
          Rule.unavailable("the bundle " + source + " is unknown: " + cause)
              .withKey("bundle " + source);
      receiver.accept(
          Stream.concat(
                  Stream.of(unknown),
                  Stream.ofNullable(pointer).flatMap(one -> one.rulesOf(null).stream()))
              .toList());
    } else {
      put(
          pointer == null
              ? last
              : new State(pointer.withRevision(last.pointer().revision()), last.revision()));
    }
    status = statusOf(health, cause);
    if (!cause.equals(complaint) || System.nanoTime() - complainedAt > COMPLAINT_NANOS) {
      complaint = cause;
      complainedAt = System.nanoTime();
      LOG.error(
          "The bundle {} cannot be read, so {}: {}",
          source,
          last == null
              ? "calls follow the policy's onFailure"
              : last.revision() == null
                  ? "it stays without rules"
                  : "revision " + last.pointer().revision() + " stays in force",
          Text.printable(cause));
    }
  }

  /** Returns whether that is a change. */
  private boolean put(State next) {
    if (state != null && state.pointer().equals(next.pointer())) {
      return false;
    }
    state = next;
    receiver.accept(next.pointer().rulesOf(next.revision()));
    try {
      if (copy != null) {
        copy.write(next);
      }
    } catch (IOException | RuntimeException e) {
      LOG.warn(
          "The bundle {} has no current copy on disk to start from; routebox.cache names the folder: {}",
          source,
          Text.printable(e.toString()));
    }
    return true;
  }

  private @Nullable State readCopy() {
    try {
      return copy == null ? null : copy.read();
    } catch (DocumentException e) {
      if (complaint.isEmpty()) {
        LOG.error(
            "The copy of the bundle {} cannot be used: {}",
            source,
            Text.printable(String.valueOf(e.getMessage())));
      }
      return null;
    }
  }
}
