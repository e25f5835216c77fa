package io.routebox.engine.js.library;

import static io.routebox.engine.js.library.JavaScriptRun.tagged;

import io.routebox.engine.View;
import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Deferred;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Regex;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.derived.Values.Special;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * The operands of a request as {@code requests.js} packs them, and the reply as it unpacks that.
 */
final class RequestValues {
  private RequestValues() {}

  /** {@code in} has the operation's name, the site, and then the operands. */
  static @Nullable Object answer(JavaScriptRun state, Requests.Session requests, Value[] in) {
    List<Object> operands = Stream.of(in).skip(2).map(value -> inward(state, value)).toList();
    return outward(state, requests.request(in[1].asInt(), operands, copy -> copy));
  }

  private static Object inward(JavaScriptRun state, Value value) {
    if (!value.hasArrayElements()) {
      return Dialect.JAVASCRIPT.of(
          value.isNumber() ? (Object) value.asDouble() : state.inward(value));
    }
    String tag = value.getArrayElement(0).asString();
    Value content = value.getArrayElement(1);
    return switch (tag) {
      case "deferred" -> state.handle(content.asInt());
      case "undefined" -> Special.UNDEFINED;
      case "view" -> View.valueOf(content.asString());
      case "big" -> new Values.Big(Long.parseLong(content.asString()));
      case "date" -> new Values.Moment("date", content.asLong());
      case "java" -> Values.ofJava(Dialect.JAVASCRIPT, state.handle(content.asInt()));
      case "regex" -> {
        String[] flagsAndSource = content.asString().split("/", 2);
        yield Regex.of(Dialect.JAVASCRIPT, flagsAndSource[1], flagsAndSource[0]);
      }
      case "LIST", "MAP", "OBJECT" ->
          ConstantSet.of(
              ConstantSet.Kind.valueOf(tag),
              LongStream.range(0, content.getArraySize())
                  .mapToObj(i -> inward(state, content.getArrayElement(i)))
                  .toList());
      default -> Special.DECLINED;
    };
  }

  private static @Nullable Object outward(JavaScriptRun state, Object reply) {
    if (reply instanceof Deferred) {
      return tagged("deferred", state.keep(reply));
    }
    if (reply instanceof Requests.Same same) {
      return tagged("same", same.index());
    }
    if (reply instanceof List<?> items) {
      return tagged(
          "values", HostCalls.array(items.stream().map(item -> outward(state, item)).toList()));
    }
    return reply instanceof Values.Big big
        ? tagged("big", Long.toString(big.value()))
        : reply == Special.UNDEFINED
            ? tagged("undefined", 0)
            : state.outward(reply == Special.NULL ? null : reply);
  }
}
