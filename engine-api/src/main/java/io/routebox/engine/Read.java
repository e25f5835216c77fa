package io.routebox.engine;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One question that a rule asks about a call. Reads and their answers are plain values, so that
 * they can be recorded, compared and sent to another process.
 *
 * <p>An answer is a scalar (a {@code String}, {@code Boolean}, {@code Integer}, {@code Long},
 * {@code Double}, {@code BigInteger} or {@code BigDecimal}), a {@link Shape}, an {@link Opaque},
 * or, for {@link Kind#KEYS}, a list of scalars. What is inside a shape takes further reads.
 *
 * @param parent the list, map or object that this read looks into
 * @param key an {@code Integer} or a {@code String}, for the kinds that take one
 */
public record Read(Kind kind, @Nullable Read parent, @Nullable Object key) {
  /** The name of the method called. */
  public static final Read METHOD = new Read(Kind.METHOD, null, null);

  /** The list of arguments. */
  public static final Read ARGUMENTS = new Read(Kind.ARGUMENTS, null, null);

  /** The list of the parameters' type names. */
  public static final Read PARAMETER_TYPES = new Read(Kind.PARAMETER_TYPES, null, null);

  /** The map of attachments. */
  public static final Read ATTACHMENTS = new Read(Kind.ATTACHMENTS, null, null);

  /** The kinds of question. */
  public enum Kind {
    /** See {@link Read#METHOD}. */
    METHOD,
    /** See {@link Read#ARGUMENTS}. */
    ARGUMENTS,
    /** See {@link Read#PARAMETER_TYPES}. */
    PARAMETER_TYPES,
    /** See {@link Read#ATTACHMENTS}. */
    ATTACHMENTS,
    /** Whether the provider whose index is the key is available. */
    AVAILABLE,
    /** Milliseconds since 1970. */
    CLOCK,
    /** A seed for the run's random numbers. */
    RANDOM,
    /** The size of the parent list. */
    SIZE,
    /** The parent list's item whose index is the key. */
    ITEM,
    /** The keys of the parent map. */
    KEYS,
    /** The parent map's value for the key. */
    ENTRY,
    /** What the parent object's accessor, named by the key, returns. */
    ACCESSOR,
    /**
     * Whether the parent is an instance of the class of the JDK that the key names, as {@link
     * Class#getName} does.
     */
    INSTANCE,
    /**
     * The table whose name is the key. It is no part of the call, and only the parent of a {@link
     * Read#row}.
     */
    TABLE
  }

  /** The answers that are no scalar. */
  public enum Shape {
    /** There is no such item or entry. */
    ABSENT,
    /** The value is null. */
    NULL,
    /** A collection or an array. */
    LIST,
    /** A map. */
    MAP
  }

  /** The answer for an object of any other class. */
  public record Opaque(String className) {
    private static final Pattern VALUE_TYPES =
        Pattern.compile(
            "java\\.(time\\.\\w+|util\\.(UUID|Date|Locale|Currency)|sql\\.(Date|Time|Timestamp)"
                + "|net\\.URI|lang\\.String(Builder|Buffer))");

    /**
     * Whether this is one of the JDK's value types, whose {@code toString} any rule may read. Such
     * a value is answered by its text, unless the policy lists an accessor of its class.
     */
    public boolean hasText() {
      return className.startsWith("java.") && VALUE_TYPES.matcher(className).matches();
    }
  }

  /** Answers reads. One source serves one run, on that run's thread. */
  public interface Source {
    /**
     * The answer to a read. Within one run, the same read always gets the same answer.
     *
     * @throws RuleException if the policy forbids the read, or the application's own code threw
     */
    Object answer(Read read);
  }

  /** The read of an item of this list. */
  public Read item(int index) {
    return new Read(Kind.ITEM, this, index);
  }

  /** The read of whether this list, map or object is an instance of a class. */
  public Read instanceOf(Class<?> type) {
    return new Read(Kind.INSTANCE, this, type.getName());
  }

  /** The read of an entry of this map. */
  public Read entry(String name) {
    return new Read(Kind.ENTRY, this, name);
  }

  /**
   * The read of a table's value for a key. The answer is a {@code String}, {@link Shape#NULL} if
   * the table lacks the key, or {@link Shape#ABSENT} if the rule has no such table.
   */
  public static Read row(String table, String key) {
    return new Read(Kind.TABLE, null, table).entry(key);
  }

  /** Whether this is a {@link #row}, whose answer is the same for every call. */
  public boolean isRow() {
    return parent != null && parent.kind == Kind.TABLE;
  }
}
