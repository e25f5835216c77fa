package io.routebox.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One method of a {@link View}. */
public final class ViewMember {
  /** The work of a member. */
  interface Body {
    @Nullable Object read(Run run, Object self, List<?> arguments);
  }

  private final String name;
  private final String entry;
  private final int minArguments;
  private final int maxArguments;
  private final Body body;

  ViewMember(String entry, String name, int minArguments, int maxArguments, Body body) {
    this.name = name;
    this.entry = entry;
    this.minArguments = minArguments;
    this.maxArguments = maxArguments;
    this.body = body;
  }

  /** This member under another name, which a policy allows and denies with it. */
  ViewMember alias(String other) {
    return new ViewMember(entry, other, minArguments, maxArguments, body);
  }

  /** The method's name, such as {@code getHost}. */
  public String name() {
    return name;
  }

  /** The allowlist entry in {@link Sandbox#VIEWS}, such as {@code URL.getHost}. */
  public String entry() {
    return entry;
  }

  /** The property that this getter also reads as, such as {@code host}; null for other methods. */
  public @Nullable String property() {
    String rest = name.replaceFirst("^(get|is)", "");
    return minArguments > 0 || rest.equals(name)
        ? null
        : Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
  }

  /**
   * Calls the member. The engine has checked its {@link #entry} against the policy.
   *
   * @param arguments strings, numbers, booleans or nulls
   * @return null, a scalar, a view, an {@link ArgumentView} or a read-only map of strings
   */
  public @Nullable Object call(Run run, Object self, List<?> arguments) {
    if (arguments.size() < minArguments || arguments.size() > maxArguments) {
      String expected =
          minArguments == maxArguments ? "" + minArguments : minArguments + " or " + maxArguments;
      throw new RuleException(
          RuleError.Kind.FAILED,
          entry + " takes " + expected + " argument(s), not " + arguments.size());
    }
    return body.read(run, self, arguments);
  }
}
