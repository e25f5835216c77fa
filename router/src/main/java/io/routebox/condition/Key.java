package io.routebox.condition;

import io.routebox.document.Text;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.ServiceUrl;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a test looks at.
 *
 * @param read where in the call the value is, for a key that names a part of the call
 */
record Key(String name, @Nullable Read read) {
  private static final Pattern ARGUMENT = Pattern.compile("arguments\\[([0-9]{1,9})]");
  private static final Pattern ATTACHMENT = Pattern.compile("attachments\\[([^\\[\\]]+)]");

  /**
   * Reads a key as it is written.
   *
   * @throws IllegalArgumentException with the cause, if it is malformed
   */
  static Key parse(String written) {
    String name = written.replaceFirst("^(consumer|provider)\\.(?=.)", "");
    Matcher argument = ARGUMENT.matcher(name);
    if (argument.matches()) {
      return new Key(name, Read.ARGUMENTS.item(Integer.parseInt(argument.group(1))));
    }
    Matcher attachment = ATTACHMENT.matcher(name);
    if (attachment.matches()) {
      return new Key(name, Read.ATTACHMENTS.entry(attachment.group(1)));
    }
    if (name.contains("[") || name.contains("]")) {
      throw new IllegalArgumentException(
          "expected arguments[NUMBER] or attachments[NAME], not '" + Text.shorten(name, 60) + "'");
    }
    return new Key(name, name.equals("method") || name.equals("methods") ? Read.METHOD : null);
  }

  /** The value for the consumer and its call, or null if it is missing. */
  @Nullable String ofConsumer(Run run) {
    if (read == null) {
      return of(run.candidates().consumer());
    }
    Object answer = run.read(read);
    if (answer == Read.Shape.NULL && read.kind() == Read.Kind.ITEM) {
      return "null";
    }
    return answer instanceof Read.Shape || answer instanceof Read.Opaque ? null : answer.toString();
  }

  /** The value in a URL, or null if it is missing. */
  @Nullable String of(ServiceUrl url) {
    return switch (name) {
      case "protocol" -> url.protocol();
      case "host" -> url.host();
      case "port" -> url.port() > 0 ? Integer.toString(url.port()) : null;
      case "address" -> url.address();
      case "path" -> url.path();
      case "interface" -> url.service();
      default -> url.parameter(name);
    };
  }
}
