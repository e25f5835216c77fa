package io.routebox.internal.load;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.engine.RuleError;
import io.routebox.policy.Approvals;
import io.routebox.rule.Rule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the policy's approvals file.
 *
 * <p>A file that is written in place is empty or cut short for a moment, and the start of an
 * approvals file is often valid by itself: it lacks some entries, or its last entry lacks its
 * limits. So a text that could be such a start counts only once it has stood for a while.
 */
public final class ApprovalsFile {
  private static final Logger LOG = LoggerFactory.getLogger(ApprovalsFile.class);
  private static final Approvals NONE = new Approvals(Map.of());

  /**
   * How long to wait for a change that could be a cut, but that people also make on purpose, such
   * as deleting the last entry.
   */
  private static final Duration SHORT_WAIT = Duration.ofSeconds(4);

  /**
   * How long to wait for a prefix of the old text that has no entry, or would approve more than the
   * whole did.
   */
  private static final Duration LONG_WAIT = Duration.ofSeconds(30);

  /** Some editors delete a file just before they write it. */
  private static final Duration DELETED_WAIT = Duration.ofMillis(700);

  /** What one look at the file found. The text is null if there was no file. */
  private record Version(@Nullable String text, Approvals approvals) {}

  private final @Nullable String location;
  private final LongSupplier clock;
  private volatile Approved current = Approved.ALL;

  @GuardedBy("this")
  private Version accepted = new Version(null, NONE);

  @GuardedBy("this")
  private Version seen = accepted;

  @GuardedBy("this")
  private long seenAt;

  @GuardedBy("this")
  private String lastComplaint = "";

  /**
   * Reads the file for the first time, and throws a {@link DocumentException} if it is malformed.
   */
  public ApprovalsFile(@Nullable String location, LongSupplier clock) {
    this.location = location;
    this.clock = clock;
    if (location != null) {
      accepted = look(location);
      seen = accepted;
      current = Approved.standingNow(accepted.approvals());
    }
  }

  /** The approvals as they were last read: the same object until they change. */
  public Approved current() {
    return current;
  }

  /** Reads the file again. */
  public synchronized Approved read() {
    if (location == null) {
      return current;
    }
    try {
      consider(look(location));
    } catch (DocumentException e) {
      seen = accepted;
      complain(String.valueOf(e.getMessage()));
    }
    Approved now = Approved.standingNow(accepted.approvals());
    if (!now.equals(current)) {
      current = now;
    }
    return current;
  }

  /** Why a script may not run. */
  public RuleError refusal(Rule rule, Approved approved) {
    return approved.refusal(rule, String.valueOf(location));
  }

  @GuardedBy("this")
  private Version look(String location) {
    if (location.startsWith("classpath:")) {
      Approvals approvals = Approvals.load(location);
      return new Version(approvals.toYaml(), approvals);
    }
    Path file = Path.of(location);
    String text = Files.notExists(file) ? null : TextFile.read(file, InputLimit.APPROVALS);
    return Objects.equals(text, seen.text())
        ? seen
        : new Version(text, text == null ? NONE : Approvals.parse(location, text));
  }

  @GuardedBy("this")
  private void consider(Version next) {
    if (!next.equals(seen)) {
      seen = next;
      seenAt = clock.getAsLong();
    }
    Duration wait = next.equals(accepted) ? Duration.ZERO : waitFor(next);
    if (clock.getAsLong() - seenAt >= wait.toNanos()) {
      accepted = next;
      lastComplaint = "";
    } else if (next.text() != null) {
      complain(
          location
              + " may be cut short, so it counts only if it stays so for "
              + wait.toSeconds()
              + " s");
    }
  }

  @GuardedBy("this")
  private Duration waitFor(Version next) {
    if (next.text() == null) {
      return DELETED_WAIT;
    }
    Approvals before = accepted.approvals();
    Approvals after = next.approvals();
    String last = after.notes().keySet().stream().reduce((earlier, later) -> later).orElse(null);
    boolean widened = last != null && lostALimit(before.terms().get(last), after.terms().get(last));
    if (next.text().isBlank()
        || (accepted.text() != null && accepted.text().startsWith(next.text()))) {
      return widened || last == null ? LONG_WAIT : SHORT_WAIT;
    }
    return widened ? SHORT_WAIT : Duration.ZERO;
  }

  private static boolean lostALimit(
      Approvals.@Nullable Terms before, Approvals.@Nullable Terms after) {
    return before != null
        && (after == null
            || (after.services().isEmpty() && !before.services().isEmpty())
            || (after.expires() == null && before.expires() != null)
            || (after.force() == null && before.force() != null)
            || (after.priority() == null && before.priority() != null));
  }

  @GuardedBy("this")
  private void complain(String complaint) {
    if (!complaint.equals(lastComplaint)) {
      LOG.warn("The last good approvals stay in force: {}", Text.printable(complaint));
    }
    lastComplaint = complaint;
  }
}
