package io.routebox.examples.tiny;

import io.routebox.engine.Limit;
import io.routebox.engine.Run;
import io.routebox.examples.tiny.Interpreter.Lambda;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One call of a function. A built-in checks and charges for its work before it does any. */
record Functions(Run run, String name, List<@Nullable Object> arguments) {
  private static final int CHARACTERS_PER_STEP = 64;

  @Nullable Object own(@Nullable Object function) {
    if (function instanceof Lambda lambda) {
      return lambda.call(argument(0));
    }
    throw Interpreter.failure(name + " is no function");
  }

  @Nullable Object builtIn() {
    return switch (name) {
      case "add" -> number(0) + number(1);
      case "less" -> number(0) < number(1);
      case "equal" -> text(0).equals(text(1));
      case "text" -> text(0);
      case "random" -> (long) run.random().nextInt((int) between(number(0), 1, Integer.MAX_VALUE));
      case "at" -> list(0).get((int) between(number(1), 0, list(0).size() - 1L));
      case "filter" -> filter(list(0), as(Lambda.class, 1));
      case "range" ->
          LongStream.range(0, paid(Limit.COLLECTION_SIZE, count(0), 1)).boxed().toList();
      case "repeat" -> {
        String text = text(0);
        paid(Limit.STRING_LENGTH, count(1) * Math.max(1, text.length()), CHARACTERS_PER_STEP);
        yield text.repeat((int) count(1));
      }
      case "times" -> {
        for (long i = 0; i < number(0); i++) {
          as(Lambda.class, 1).call(i);
        }
        yield null;
      }
      case "print" -> {
        run.print(text(0));
        yield null;
      }
      case "fail" -> throw Interpreter.failure(text(0));
      default -> throw Interpreter.failure(name + " takes other arguments");
    };
  }

  private static List<@Nullable Object> filter(List<?> items, Lambda test) {
    List<@Nullable Object> kept = new ArrayList<>();
    for (Object item : items) {
      if (Objects.equals(test.call(item), true)) {
        kept.add(item);
      }
    }
    return kept;
  }

  private long paid(Limit limit, long size, int perStep) {
    run.budget().check(limit, size);
    run.budget().charge(size / perStep);
    return size;
  }

  static boolean isScalar(@Nullable Object value) {
    return value == null
        || value instanceof String
        || value instanceof Number
        || value instanceof Boolean;
  }

  /**
   * Only scalars have a text. That of a list could be of any size, and a function's is an address.
   */
  private String text(int index) {
    if (!isScalar(argument(index))) {
      throw Interpreter.failure(name + " takes a string, a number or a boolean");
    }
    String text = String.valueOf(argument(index));
    run.budget().charge(text.length() / CHARACTERS_PER_STEP);
    return text;
  }

  private long number(int index) {
    return as(Number.class, index).longValue();
  }

  private long count(int index) {
    return between(number(index), 0, Integer.MAX_VALUE);
  }

  private long between(long number, long least, long most) {
    if (number < least || number > most) {
      throw Interpreter.failure(number + " is out of range in " + name);
    }
    return number;
  }

  private List<?> list(int index) {
    return as(List.class, index);
  }

  private <T> T as(Class<T> type, int index) {
    Object value = argument(index);
    if (value == null || !type.isInstance(value)) {
      throw Interpreter.failure(
          "argument " + (index + 1) + " of " + name + " is no " + type.getSimpleName());
    }
    return type.cast(value);
  }

  private @Nullable Object argument(int index) {
    if (index >= arguments.size()) {
      throw Interpreter.failure(name + " needs more arguments");
    }
    return arguments.get(index);
  }
}
