package io.routebox.engine.internal.derived;

/**
 * The closed set of operations that terms are made of. The class that is named in a group evaluates
 * it.
 */
public enum Op {
  // Leaves. All but the first are replaced by what a run finds in their place.
  CONSTANT(Width.SAME),
  /** A value that the script works out itself. */
  HOLE(Width.SAME),
  /** The term that a variable was given. */
  LOCAL(Width.SAME),
  /** How many random numbers the run had drawn before. */
  TURN(Width.SAME),

  // Term. These leave operands unevaluated.
  AND(Width.SAME),
  OR(Width.SAME),
  IF(Width.SAME),
  /** The first operand, unless it is null. */
  ELSE(Width.SAME),
  /** The second operand, unless the first is null. */
  SAFE(Width.SAME),
  /** The first operand, unless it declines. */
  EITHER(Width.SAME),
  /** True, unless the operand declines. */
  VALID(Width.FEW),

  // CallParts.
  CONTEXT(Width.SAME),
  ARGUMENTS(Width.SOURCE),
  ATTACHMENTS(Width.SOURCE),
  ATTACHMENT(Width.SOURCE),
  /** An item of a list or an entry of a map. */
  ITEM(Width.SAME),
  /** As {@link #ITEM}, or a field of a calendar. */
  GET(Width.SAME),
  /** As {@link #ITEM}, or a piece of a text, or an item of an array. */
  INDEX(Width.SAME),
  PROPERTY(Width.SAME),
  GETTER(Width.SAME),
  HAS_KEY(Width.FEW),
  /** The second operand names the kinds of value that have one. */
  SIZE(Width.FEW),
  ARRAY(Width.SAME),

  // Logic.
  TRUTH(Width.FEW),
  NOT(Width.FEW),
  /** Unlike {@link #OR}, this declines if any operand does. */
  ANY(Width.FEW),
  IS_NULL(Width.FEW),
  TYPE(Width.FEW),
  INSTANCE(Width.FEW),
  /** The first operand, if it is null or of the kind that the second names. */
  OF_KIND(Width.SAME),
  EQUAL(Width.FEW),
  IDENTICAL(Width.FEW),
  EQUALS(Width.FEW),
  LESS(Width.FEW),
  AT_MOST(Width.FEW),
  RANGE(Width.SAME),
  HAS(Width.FEW),
  CONTAINS(Width.FEW),
  POSITION(Width.FEW),
  LAST_POSITION(Width.FEW),
  CASE(Width.FEW),

  // Numbers.
  ADD(Width.SAME),
  SUBTRACT(Width.SAME),
  MULTIPLY(Width.SAME),
  DIVIDE(Width.PART),
  QUOTIENT(Width.PART),
  REMAINDER(Width.BOUNDED),
  MODULO(Width.BOUNDED),
  BIT_AND(Width.BOUNDED),
  BIT_OR(Width.SAME),
  BIT_XOR(Width.SAME),
  SHIFT(Width.PART),
  SHIFT_UNSIGNED(Width.SAME),
  NEGATE(Width.SAME),
  ABS(Width.SAME),
  FLOOR(Width.PART),
  CEIL(Width.PART),
  ROUND(Width.PART),
  TRUNCATE(Width.PART),
  /** Groovy's cast, and JavaScript's {@code parseInt} of a fraction. */
  INT(Width.PART),
  LONG(Width.SAME),
  NUMBER(Width.SAME),
  WHOLE(Width.SAME),
  BIG(Width.SAME),

  // Texts.
  TEXT(Width.SAME),
  STRING(Width.SAME),

  STARTS(Width.FEW),
  ENDS(Width.FEW),

  SUBSTRING(Width.PART),
  SLICE(Width.PART),
  SUBSTR(Width.PART),
  PIECE(Width.PART),
  CODE(Width.FEW),
  CHARACTER(Width.FEW),
  REPLACE(Width.SAME),
  /** The third operand is the kind of {@link Values.Copy}. */
  SPLIT(Width.SAME),
  CODES(Width.SAME),
  LOWER(Width.SAME),
  UPPER(Width.SAME),
  TRIM(Width.SAME),
  PARSE(Width.SAME),
  PARSE_INT(Width.SAME),
  PARSE_PLAIN(Width.SAME),
  HASH(Width.SAME),
  CRC32(Width.SAME),
  SUM(Width.SAME),
  BUCKET(Width.BOUNDED),
  PERCENT(Width.FEW),
  MURMUR3(Width.SAME),
  IN_NETWORK(Width.FEW),
  VERSIONS(Width.FEW),

  // Moments.
  CLOCK(Width.SOURCE),
  ZONE(Width.SAME),
  TIME(Width.SAME),
  IN_ZONE(Width.SAME),
  FIELD(Width.FEW),
  MILLIS(Width.SAME),
  TIME_OF_DAY(Width.SAME),
  SECOND_OF(Width.SAME),
  WITHIN(Width.FEW),
  BEFORE(Width.FEW),
  GENERATOR(Width.SAME),
  FRACTION(Width.SOURCE),
  BELOW(Width.BOUNDED),
  COIN(Width.FEW),
  RAND(Width.BOUNDED);

  /** How many different values an operation gives over many calls. */
  public enum Width {
    /** A new one for each call. */
    SOURCE,
    /** As many as its operands have. */
    SAME,
    /** Fewer than its operands have. */
    PART,
    /** About as many as its second operand says. */
    BOUNDED,
    FEW
  }

  private final Width width;

  Op(Width width) {
    this.width = width;
  }

  public Width width() {
    return width;
  }

  /** Whether it may read the call, the clock or a random number. */
  public boolean reads() {
    return switch (this) {
      case ATTACHMENT,
          ITEM,
          GET,
          INDEX,
          PROPERTY,
          GETTER,
          HAS_KEY,
          SIZE,
          ARRAY,
          TRUTH,
          AND,
          OR,
          IF ->
          true;
      default -> isFleeting();
    };
  }

  /** Whether it reads the clock or a random number. */
  public boolean isFleeting() {
    return this == CLOCK || this == FRACTION || this == BELOW || this == COIN || this == RAND;
  }

  /** Whether the script may get the very object that it gave as an operand. */
  public boolean passesOn() {
    return switch (this) {
      case AND, OR, IF, ELSE, SAFE, EITHER, TEXT, STRING, ARRAY, OF_KIND -> true;
      default -> false;
    };
  }
}
