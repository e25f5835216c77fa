package io.routebox;

import io.routebox.document.Text;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Whether a source of rules can be read. The texts may quote the source, so escape them before they
 * reach a log or a terminal.
 *
 * @param name the source as the consumer's settings have it
 * @param bundle the bundle that it holds, or empty
 * @param revision the one that it has delivered, which is the last good one unless the state is OK;
 *     or empty
 * @param reason why it is in this state, or empty
 */
public record SourceStatus(
    String name, String bundle, String revision, State state, String reason) {
  /** The states of a source. */
  public enum State {
    /** What it has delivered is current. */
    OK,
    /** It does not answer, or does not let this consumer read. */
    AWAY,
    /** What it holds is malformed, or in a newer format. */
    INVALID;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("name", Text.printable(name));
    map.put("bundle", bundle);
    map.put("revision", revision);
    map.put("state", state.toString());
    map.put("reason", Text.printable(Text.shorten(reason, 500)));
    return map;
  }
}
