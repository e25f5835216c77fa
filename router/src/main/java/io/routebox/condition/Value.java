package io.routebox.condition;

import io.routebox.engine.Run;

/** One of the values that a test lists. */
sealed interface Value {
  boolean matches(String text);

  default String written() {
    return this instanceof Literal literal
        ? literal.value()
        : this instanceof Wildcard pattern
            ? pattern.prefix() + "*" + pattern.suffix()
            : this instanceof Range range
                ? (range.low() == Long.MIN_VALUE ? "" : range.low())
                    + "~"
                    + (range.high() == Long.MAX_VALUE ? "" : range.high())
                : "$" + ((Reference) this).key().name();
  }

  /** This value for one call. */
  default Value resolve(Run run) {
    return this;
  }

  /** A literal, or a pattern if the text has a star. */
  static Value glob(String text) {
    int star = text.lastIndexOf('*');
    return star < 0
        ? new Literal(text)
        : new Wildcard(text.substring(0, star), text.substring(star + 1));
  }

  record Literal(String value) implements Value {
    @Override
    public boolean matches(String text) {
      return value.equals(text);
    }
  }

  record Wildcard(String prefix, String suffix) implements Value {
    @Override
    public boolean matches(String text) {
      return text.startsWith(prefix) && text.endsWith(suffix);
    }
  }

  /** Both ends belong to the range. */
  record Range(long low, long high) implements Value {
    @Override
    public boolean matches(String text) {
      if (text.isEmpty()
          || text.length() > 20
          || !Character.isDigit(text.charAt(text.length() - 1))) {
        return false;
      }
      try {
        long number = Long.parseLong(text);
        return number >= low && number <= high;
      } catch (NumberFormatException e) {
        return false;
      }
    }
  }

  /** {@code $name}. It matches nothing while the consumer has no such value. */
  record Reference(Key key) implements Value {
    @Override
    public boolean matches(String text) {
      return false;
    }

    @Override
    public Value resolve(Run run) {
      String value = key.ofConsumer(run);
      if (value == null) {
        return this;
      }
      // As in Dubbo, a consumer's own version=* matches any. A caller's data is never a pattern.
      return key.read() == null ? glob(value) : new Literal(value);
    }
  }
}
