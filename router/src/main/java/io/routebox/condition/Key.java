package io.routebox.condition;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.Text;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a test looks at.
 *
 * @param read where in the call the value is, for a key that names a part of the call
 * @param fields the names that lead on from an argument, as in {@code arguments[0].user.id}
 */
record Key(String name, @Nullable Read read, List<String> fields) {
  private static final Pattern ARGUMENT =
      Pattern.compile("arguments\\[([0-9]{1,9})](\\.[^\\[\\]]*+)?");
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
      return new Key(
          name,
          Read.ARGUMENTS.item(Integer.parseInt(argument.group(1))),
          Stream.of(requireNonNullElse(argument.group(2), "").split("\\."))
              .filter(field -> !field.isEmpty())
              .toList());
    }
    Matcher attachment = ATTACHMENT.matcher(name);
    if (attachment.matches()) {
      return new Key(name, Read.ATTACHMENTS.entry(attachment.group(1)), List.of());
    }
    if (name.contains("[") || name.contains("]")) {
      throw new IllegalArgumentException(
          "expected arguments[NUMBER] or attachments[NAME], not '" + Text.shorten(name, 60) + "'");
    }
    return new Key(
        name, name.equals("method") || name.equals("methods") ? Read.METHOD : null, List.of());
  }

  /** The value for the consumer and its call, or null if it is missing. */
  @Nullable String ofConsumer(Run run) {
    if (read == null) {
      ServiceUrl consumer = run.candidates().consumer();
      String value = of(consumer);
      return value == null && name.equals("register.ip") ? consumer.host() : value;
    }
    return ofCall(run::read);
  }

  /** The same, for a key that names a part of the call. */
  @Nullable String ofCall(Read.Source call) {
    Read at = requireNonNull(read);
    Object answer = call.answer(at);
    // As in Dubbo, the fields after a plain value are ignored.
    for (int i = 0;
        i < fields.size() && (answer == Read.Shape.MAP || answer instanceof Read.Opaque);
        i++) {
      at =
          new Read(
              answer == Read.Shape.MAP ? Read.Kind.ENTRY : Read.Kind.ACCESSOR, at, fields.get(i));
      answer = call.answer(at);
    }
    boolean isArgument = requireNonNull(read).kind() == Read.Kind.ITEM;
    if (answer instanceof Read.Opaque object) {
      // Dubbo sees no attachment that is an object. An argument's text may be denied.
      return isArgument || object.hasText()
          ? call.answer(new Read(Read.Kind.ACCESSOR, at, "toString")).toString()
          : null;
    }
    if (answer == Read.Shape.NULL && isArgument) {
      return "null";
    }
    return answer instanceof Read.Shape ? null : answer.toString();
  }

  boolean isHiddenBy(Policy policy) {
    return read == null
        ? policy.hidesParameter(name)
        : read.kind() == Read.Kind.ENTRY && policy.hidesAttachment(String.valueOf(read.key()));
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
