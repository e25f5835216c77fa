package io.routebox.engine.internal.lift;

import static java.util.stream.Collectors.joining;

import io.routebox.engine.CacheKey;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.BindingTimes.Level;
import io.routebox.engine.internal.lift.BindingTimes.Time;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells a script's author what its decisions are keyed on, and how to write what is not cached. */
final class KeyReport {
  private static final int MAX_KEYS = 50;
  private static final int MAX_TEXT = 120;
  private static final int MAX_DEPTH = 6;

  /**
   * Advice for a value that is taken whole, by a pattern for the member that takes it. The first
   * match counts.
   */
  private static final List<Map.Entry<String, String>> ADVICE =
      List.of(
          Map.entry(
              "print(ln|f)?|puts|p|log|info|warn|debug|error",
              "print what was decided, and not the value"),
          Map.entry(
              "shuffled?!?|sample",
              "pick by a random index, as in invokers[random.nextInt(invokers.size())]"),
          Map.entry(
              "strftime|to\\w+String|format",
              "compare fields such as the hour or a remainder, or use routing.between"),
          Map.entry("/", "divide with intdiv, or compare with a whole number"),
          Map.entry(
              "pick|(floor|ceiling|higher|lower)(Key|Entry)|tailMap",
              "look up routing.bucket(key, 1000) in place of the key"),
          Map.entry(
              "=~|!~|==~|match\\??|matches|matcher|test|exec|scan|find",
              "test a pattern at once, without repeated groups, look-around, back-references or $~"),
          Map.entry("switch", "write the cases as literals, or use if"),
          Map.entry("\\[]|get|fetch", "keep the map in a variable, and look the value up there"));

  private record Key(IrNode ir, Time time, @Nullable IrNode user) {}

  private final Positions positions;
  private final List<Key> keys = new ArrayList<>();
  private final Map<Object, IrNode> causes = new HashMap<>();

  KeyReport(Positions positions) {
    this.positions = positions;
  }

  /** Starts another pass, which still knows why a variable holds a plain value. */
  void clear() {
    keys.clear();
  }

  void blame(Object variable, IrNode user) {
    causes.putIfAbsent(variable, user);
  }

  @Nullable IrNode blamed(Object variable) {
    return causes.get(variable);
  }

  /** Notes a key: the script gets a value with this binding time. Null is ignored. */
  void add(IrNode ir, @Nullable Time time, @Nullable IrNode user) {
    if (time != null) {
      keys.add(new Key(ir, time, user));
    }
  }

  List<CacheKey> keys() {
    return keys.stream()
        .sorted(Comparator.comparingInt(KeyReport::offsetOf))
        .limit(4 * MAX_KEYS)
        .map(this::describe)
        .distinct()
        .limit(MAX_KEYS)
        .toList();
  }

  /** The keys of a script that has no lifted form after all. */
  List<CacheKey> keysOfPlainForm(boolean byPolicy) {
    String why =
        byPolicy
            ? "the policy turns derived reads off"
            : "the script has no lifted form, since it is very large or uses one of the constructs in docs/scripts.md";
    return keys().stream()
        .map(
            key ->
                key.kind() == CacheKey.Kind.DERIVED
                    ? new CacheKey(CacheKey.Kind.WHOLE, key.text(), key.line(), key.column(), why)
                    : key)
        .toList();
  }

  private static boolean isWhole(Key key) {
    return key.time().level().compareTo(Level.WHOLE) >= 0;
  }

  private static int offsetOf(Key key) {
    return isWhole(key) && key.user() != null ? key.user().offset : key.ir().offset;
  }

  private CacheKey describe(Key key) {
    String text = textOf(key.ir(), MAX_DEPTH);
    boolean nondeterministic = key.time().nondeterministic();
    String member = key.user() == null ? "" : key.user().member();
    String advice =
        ADVICE.stream()
            .filter(entry -> member.matches(entry.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(
                nondeterministic
                    ? "compare it with a bound where it is read"
                    : "if it is an id, use routing.bucket(id, n) or routing.percent(id, p)");
    return new CacheKey(
        !isWhole(key)
            ? CacheKey.Kind.DERIVED
            : nondeterministic ? CacheKey.Kind.FLEETING : CacheKey.Kind.WHOLE,
        text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "..." : text,
        positions.line(offsetOf(key)),
        positions.column(offsetOf(key)),
        isWhole(key) ? advice : "");
  }

  private static String textOf(IrNode ir, int depth) {
    return switch (depth == 0 ? IrNode.Kind.OTHER : ir.kind) {
      case LITERAL -> textOf(ir.value);
      case VARIABLE -> ir.name;
      case TEST -> textOf(ir.part(0), depth);
      case SWITCH -> "the case of " + textOf(ir.part(0), depth - 1);
      case CALL -> ir.name + "(" + String.join(", ", textsOf(ir.partsFrom(1), depth)) + ")";
      case OPERATION -> textOf(ir, textsOf(ir.parts, depth));
      default -> "...";
    };
  }

  private static List<String> textsOf(List<IrNode> parts, int depth) {
    return parts.stream().limit(8).map(part -> textOf(part, depth - 1)).toList();
  }

  private static String textOf(IrNode ir, List<String> operands) {
    String name = ir.name;
    String rest =
        String.join(", ", operands.subList(Math.min(1, operands.size()), operands.size()));
    if (name.matches("[.:]\\w.*")) {
      boolean bare = name.startsWith(":") || (rest.isEmpty() && name.endsWith("?"));
      return operand(ir, operands, 0)
          + (ir.isSafe() ? "?." : ".")
          + ir.member()
          + (bare ? "" : "(" + rest + ")");
    }
    return switch (name) {
      case "[]", ".[]" -> operand(ir, operands, 0) + "[" + rest + "]";
      case "list" ->
          "[" + String.join(", ", operands) + (ir.parts.size() > operands.size() ? ", ...]" : "]");
      case "template" ->
          IntStream.range(0, operands.size())
              .mapToObj(
                  i -> i % 2 == 0 ? String.valueOf(ir.part(i).value) : "${" + operands.get(i) + "}")
              .collect(joining("", "\"", "\""));
      case "?" ->
          operand(ir, operands, 0)
              + " ? "
              + operand(ir, operands, 1)
              + " : "
              + operand(ir, operands, 2);
      default ->
          isInfix(ir)
              ? operand(ir, operands, 0)
                  + " "
                  + name.replaceFirst("^\\.(?!\\.)", "")
                  + " "
                  + operand(ir, operands, 1)
              : name.replaceFirst("^\\.", "") + "(" + String.join(", ", operands) + ")";
    };
  }

  private static boolean isInfix(IrNode ir) {
    return ir.kind == IrNode.Kind.OPERATION
        && ir.parts.size() == 2
        && ir.name.matches("\\W+|!?in|instanceof")
        && !ir.name.endsWith("[]");
  }

  private static String operand(IrNode ir, List<String> operands, int index) {
    IrNode part = ir.part(index).kind == IrNode.Kind.TEST ? ir.part(index).part(0) : ir.part(index);
    boolean bindsTighter =
        ir.name.matches("\\.?([<>]=?|[=!]==?)") && part.name.matches("\\.?[-+*/%]");
    return isInfix(part) && !bindsTighter ? "(" + operands.get(index) + ")" : operands.get(index);
  }

  private static String textOf(Object value) {
    if (value instanceof Values.Big big) {
      return Long.toString(big.value());
    }
    if (value instanceof Values.Symbol symbol) {
      return ":" + symbol.name();
    }
    return value instanceof String text
        ? "'" + text + "'"
        : value instanceof Enum ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
  }
}
