package io.routebox.policy;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import java.nio.file.Files;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * An approvals file: the hashes of the scripts that may run.
 *
 * @param notes for each approved hash, what the reviewer wrote beside it, or an empty string
 */
public record Approvals(Map<String, String> notes) {
  private static final int FORMAT_VERSION = 1;
  private static final Pattern HASH = Pattern.compile("sha256:[0-9a-f]{64}");

  /** Copies the notes, keeping their order. */
  public Approvals {
    notes = Collections.unmodifiableMap(new LinkedHashMap<>(notes));
  }

  /**
   * Reads a file or a {@code classpath:} resource. A file that does not exist approves nothing.
   *
   * @throws DocumentException with the place and the cause, if it cannot be used
   */
  public static Approvals load(String location) {
    boolean isFile = !location.startsWith(PolicyReader.CLASSPATH);
    if (isFile && Files.notExists(PolicyReader.pathOf(location))) {
      return new Approvals(Map.of());
    }
    String text =
        isFile ? TextFile.read(PolicyReader.pathOf(location)) : PolicyReader.textOf(location);
    Map<String, String> notes = new LinkedHashMap<>();
    for (YamlNode file : YamlNode.parseAll(location, text)) {
      file.withKeys(List.of("version", "approved"));
      YamlNode version = file.require("version");
      if (version.integer(1, Integer.MAX_VALUE) != FORMAT_VERSION) {
        throw version.error(
            "this release reads approvals format "
                + FORMAT_VERSION
                + ", not "
                + version.text()
                + "; upgrade Routebox");
      }
      for (YamlNode entry : file.get("approved").map(YamlNode::list).orElse(List.of())) {
        YamlNode node =
            entry.isMap() ? entry.withKeys(List.of("hash", "note")).require("hash") : entry;
        String hash = node.text().strip().toLowerCase(Locale.ROOT);
        if (!HASH.matcher(hash).matches()) {
          throw node.error("expected sha256: and 64 hex digits");
        }
        notes.put(hash, entry.isMap() ? entry.get("note").map(YamlNode::text).orElse("") : "");
      }
    }
    return new Approvals(notes);
  }

  /** Whether a script of this hash may run. */
  public boolean approves(String hash) {
    return notes.containsKey(hash);
  }

  /** The text of the file. */
  public String toYaml() {
    StringBuilder out =
        new StringBuilder("# The scripts that may run. Maintained by 'routebox approve'.\n");
    out.append("version: " + FORMAT_VERSION + "\napproved:")
        .append(notes.isEmpty() ? " []\n" : "\n");
    notes.forEach(
        (hash, note) -> {
          out.append("  - hash: ").append(hash).append('\n');
          if (!note.isEmpty()) {
            out.append("    note: ").append(Text.quoted(note)).append('\n');
          }
        });
    return out.toString();
  }
}
