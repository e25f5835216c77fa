package io.routebox.engine.internal.library;

import io.routebox.engine.internal.cost.Charge;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Weigher;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The words of the catalogs for members that take Java's own values, beside the shared cost
 * classes.
 */
public enum JavaCharge implements Charge {
  /** A trial of the first argument as a regular expression over the receiver. */
  MATCHES,
  /** The receiver and the arguments are turned into text. */
  PRINT,
  /** The arguments are turned into text, by a member that has an overload for {@code char[]}. */
  PRINT_ARGUMENTS,
  /** The operands' hashes show, so none may be an address. */
  PLAIN,
  /** What is sorted may fall back on its hash: the items, or else what a function makes of them. */
  ORDERED,
  /** The arguments are sorted, and may fall back on their hashes. */
  ORDERED_ARGUMENTS,
  /** Each character of the receiver becomes an item of a list. */
  LETTERS,
  /** A tree of keys compares the first argument with several. */
  TREE;

  @Override
  public void pay(Weigher weigher, Operands call) {
    JavaWeigher java = (JavaWeigher) weigher;
    switch (this) {
      case MATCHES -> Regexes.trial(call.argument(0), call.self());
      case PRINT -> call.all().forEach(operand -> java.print(operand, false));
      case PRINT_ARGUMENTS -> {
        for (Object argument : call.arguments()) {
          java.print(argument, argument instanceof char[]);
        }
      }
      case PLAIN -> {
        // The receiver of a static member is its class, whose hash nobody asks for.
        boolean isStatic = call.self() instanceof Class && call.arguments().length > 0;
        call.all().stream().skip(isStatic ? 1 : 0).forEach(java::requirePlain);
      }
      case ORDERED -> {
        if (Stream.of(call.arguments())
            .noneMatch(
                argument -> argument instanceof ScriptFunction || argument instanceof Comparator)) {
          java.requirePlainItems(
              java.contents(call.self() instanceof Map<?, ?> map ? map.keySet() : call.self()));
        }
      }
      case ORDERED_ARGUMENTS -> Stream.of(call.arguments()).forEach(java::requirePlainItems);
      case LETTERS -> java.items(java.extentOf(call.self()));
      case TREE -> java.charge((double) java.weigh(call.argument(0)).characters() / 16);
    }
  }
}
