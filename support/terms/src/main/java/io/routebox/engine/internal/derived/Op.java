package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Op.Cardinality.BOUNDED;
import static io.routebox.engine.internal.derived.Op.Cardinality.FEW;
import static io.routebox.engine.internal.derived.Op.Cardinality.OBJECT;
import static io.routebox.engine.internal.derived.Op.Cardinality.PART;
import static io.routebox.engine.internal.derived.Op.Cardinality.SAME;
import static io.routebox.engine.internal.derived.Op.Cardinality.SMALL;
import static io.routebox.engine.internal.derived.Op.Cardinality.WHOLE_VALUE;

/**
 * The closed set of operations that terms are made of. The class named above a group evaluates it.
 */
public enum Op {
  // Handled by Tape. These produce no step.
  CONSTANT,
  /** A value that the script gives with its request. */
  PLACEHOLDER,
  /** The index of this draw among the run's random numbers. */
  DRAW,
  APPLY,

  // Operations. These choose an operand, so another one may decline.
  AND,
  OR,
  IF,
  /** The second operand, unless the first is null. */
  SAFE,
  /** The first operand, unless it declines. */
  EITHER,
  /** The first operand, if it is null or of the kind that the second names. */
  OF_KIND,
  /** See {@link ConstantSet#keyFor}. */
  KEY_FOR(PART),

  // CallParts.
  ARGUMENTS(OBJECT),
  ATTACHMENTS(OBJECT),
  ATTACHMENT(WHOLE_VALUE),
  /** Only for decision tables. As a key, the name itself is cheaper than a test of it. */
  METHOD(WHOLE_VALUE),
  /** An item of a list or an entry of a map. */
  ITEM,
  /** As {@link #ITEM}, or a field of a calendar. */
  GET,
  /** As {@link #ITEM}, or a piece of a text. */
  INDEX,
  PROPERTY,
  GETTER,
  HAS_KEY(FEW),
  /** The second operand names the kinds of value that have one. */
  SIZE(FEW),
  ARRAY(OBJECT),
  /** What a loop goes through, for {@link #COUNT} and {@link #NTH}. */
  ITEMS(OBJECT),
  COUNT(FEW),
  NTH,
  /** A table, a key and a default. */
  LOOKUP(SMALL),

  // Logic.
  TRUTH(FEW),
  NOT(FEW),
  /** True, unless the operand declines. */
  VALID(FEW),
  /** Unlike {@link #OR}, this declines if any operand does. */
  ANY(FEW),
  IS_NULL(FEW),
  TYPE(FEW),
  INSTANCE(FEW),
  EQUAL(FEW),
  IDENTICAL(FEW),
  EQUALS(FEW),
  LESS(FEW),
  AT_MOST(FEW),
  RANGE(OBJECT),
  HAS(FEW),
  CONTAINS(FEW),
  POSITION(FEW),
  CASE(FEW),

  // Numbers.
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE(PART),
  QUOTIENT(PART),
  REMAINDER(BOUNDED),
  MODULO(BOUNDED),
  BIT_AND(BOUNDED),
  BIT_OR,
  BIT_XOR,
  SHIFT(PART),
  SHIFT_UNSIGNED,
  SHIFT_LEFT,
  /** JavaScript's {@code Math.imul}. */
  MULTIPLY_INTS,
  NEGATE,
  ABS,
  FLOOR(PART),
  CEIL(PART),
  ROUND(PART),
  TRUNCATE,
  /** Groovy's cast, and JavaScript's {@code parseInt} of a fraction. */
  INT,
  LONG,
  NUMBER,
  WHOLE,
  BIG,

  // Texts.
  /** The text of a scalar. A null gives the second operand. */
  TEXT,
  STRING,
  STARTS(FEW),
  ENDS(FEW),
  LAST_POSITION(FEW),
  SUBSTRING(PART),
  SLICE(PART),
  SUBSTR(PART),
  PIECE(PART),
  CODE(SMALL),
  CHARACTER(SMALL),
  /** The first match of a pattern, or with the flag g each. */
  REPLACE,
  REPLACE_ALL,
  /** The third operand is the kind of {@link Values.Copy}. */
  SPLIT(OBJECT),
  /** The second operand is the kind: a "list" of numbers, or an "array" of characters. */
  CODES(OBJECT),
  LOWER,
  UPPER,
  TRIM,
  PARSE,
  PARSE_INT,
  PARSE_PLAIN,
  PARSE_HEX,
  HASH,
  SUM,
  BUCKET(BOUNDED),
  PERCENT(FEW),
  MURMUR3,
  IN_NETWORK(FEW),
  VERSIONS(FEW),
  JSON(OBJECT),

  // Regex. The text comes first, and the pattern second.
  /** A constant pattern, or one that is made from its source. */
  PATTERN(OBJECT),
  FINDS(FEW),
  MATCHES(FEW),
  FOUND_AT(SMALL),
  GROUPS(OBJECT),

  // Digests.
  BYTES(OBJECT),
  CHECKSUM(OBJECT),
  DIGESTER(OBJECT),
  UPDATE(FEW),
  RESET(FEW),
  DIGEST(OBJECT),
  HASHED(OBJECT),
  HEX,
  UNSIGNED,
  CRC32,

  // Times.
  CLOCK(WHOLE_VALUE),
  ZONE,
  TIME(OBJECT),
  IN_ZONE(OBJECT),
  FIELD(SMALL),
  MILLIS,
  TIME_OF_DAY(OBJECT),
  SECOND_OF,
  WITHIN(FEW),
  BEFORE(FEW),
  /** Its first operand, a {@link #DRAW}, if the second is a random generator. */
  GENERATOR,
  FRACTION(WHOLE_VALUE),
  BELOW(BOUNDED),
  COIN(FEW),
  RAND(BOUNDED);

  /**
   * How many different values an operation gives over many calls. It only guides the analysis, so a
   * wrong one costs speed.
   */
  public enum Cardinality {
    /** So few that the script can be given the value at once, as with a boolean. */
    FEW,
    /** Some dozens. */
    SMALL,
    /** About as many as its second operand says. */
    BOUNDED,
    /** Fewer than its operands have. */
    PART,
    /** As many as its operands have. */
    SAME,
    /** A new one for each call. */
    WHOLE_VALUE,
    /** No scalar, so no request can hand it over. */
    OBJECT
  }

  private final Cardinality cardinality;

  Op() {
    this(SAME);
  }

  Op(Cardinality cardinality) {
    this.cardinality = cardinality;
  }

  public Cardinality cardinality() {
    return cardinality;
  }

  /** Whether it is worth a request even if the script holds all of its operands. */
  public boolean isSource() {
    return this == ARGUMENTS
        || this == ATTACHMENTS
        || this == ATTACHMENT
        || this == METHOD
        || this == CHECKSUM
        || this == DIGESTER
        || isNondeterministic();
  }

  /** Whether it reads the clock or a random number. */
  public boolean isNondeterministic() {
    return this == CLOCK || this == FRACTION || this == BELOW || this == COIN || this == RAND;
  }

  /** Whether it matters when, and how often, a script does it. */
  public boolean hasEffect() {
    return this == DRAW || this == CHECKSUM || this == DIGESTER || changesDigest();
  }

  public boolean changesDigest() {
    return this == UPDATE || this == RESET || this == DIGEST;
  }

  public boolean compares() {
    return this == EQUAL || this == IDENTICAL || this == EQUALS;
  }

  /** Whether it reads a part of its first operand. */
  public boolean looksInside() {
    return this == ITEM
        || this == GET
        || this == INDEX
        || this == PROPERTY
        || this == GETTER
        || this == HAS_KEY;
  }

  /** The most that it can cost within its domain, in units of a sum of two numbers. */
  int work() {
    return switch (this) {
      case PATTERN, FINDS, MATCHES, FOUND_AT, GROUPS, REPLACE, REPLACE_ALL, JSON -> 128;
      case VERSIONS, IN_NETWORK, SPLIT, CODES, ITEMS, ARRAY, DIGEST, HASHED, ZONE, SECOND_OF -> 32;
      default -> 2;
    };
  }

  /** Whether it declines whenever one of its operands does. */
  boolean isStrict() {
    return this != AND
        && this != OR
        && this != IF
        && this != SAFE
        && this != EITHER
        && this != KEY_FOR;
  }

  /** Whether it makes an int of two ints. */
  boolean keepsInts() {
    return this == ADD
        || this == SUBTRACT
        || this == MULTIPLY
        || this == REMAINDER
        || this == BIT_AND
        || this == BIT_XOR;
  }
}
