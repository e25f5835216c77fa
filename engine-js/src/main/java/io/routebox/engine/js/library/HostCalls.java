package io.routebox.engine.js.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import io.routebox.engine.internal.source.Positions;
import java.math.BigInteger;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyArray;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import org.jspecify.annotations.Nullable;

/**
 * The one function through which a realm reaches Java. Only the sandbox's own JavaScript holds it.
 * It takes and returns plain values, or a pair of a tag and a plain value, and never throws.
 */
public final class HostCalls implements ProxyExecutable {
  private static final long MAX_EXACT = (1L << 53) - 1;

  private final List<Object> handles = new ArrayList<>();
  private @Nullable Run run;
  private @Nullable Positions positions;

  /**
   * The limits, the catalog as {@code [entry, cost]} with null for what is denied, and the views.
   */
  public static Object settings(Sandbox sandbox) {
    String language = Language.NAME;
    List<Object> catalog =
        sandbox.catalog(language).stream()
            .filter(entry -> !entry.startsWith("syntax."))
            .map(entry -> array(Arrays.asList(entry, sandbox.allowed(language).get(entry))))
            .toList();
    List<Object> views =
        Stream.of(View.values())
            .flatMap(
                view ->
                    view.members().values().stream()
                        .map(
                            member ->
                                array(
                                    Arrays.asList(
                                        view.name(),
                                        member.name(),
                                        member.property(),
                                        member.entry(),
                                        sandbox
                                            .allowed(Sandbox.VIEWS)
                                            .containsKey(member.entry())))))
            .toList();
    return array(
        List.of(
            (int) sandbox.limit(Limit.CALL_DEPTH),
            (int) sandbox.limit(Limit.STRING_LENGTH),
            (int) sandbox.limit(Limit.COLLECTION_SIZE),
            sandbox.allowed(Sandbox.VIEWS).containsKey("Script.regex"),
            array(catalog),
            array(views)));
  }

  public static Object array(List<?> items) {
    return ProxyArray.fromArray(items.toArray());
  }

  public void begin(Run run, Positions positions) {
    this.run = run;
    this.positions = positions;
  }

  public void end() {
    run = null;
    positions = null;
    handles.clear();
  }

  @Override
  public @Nullable Object execute(Value... arguments) {
    Run current = requireNonNull(run);
    try {
      return dispatch(current, arguments[0].asString(), arguments);
    } catch (RuleException e) {
      if (current.budget().breach() == null && e.error().kind() == RuleError.Kind.FAILED) {
        return tagged("error", e.error().message());
      }
      current.budget().abort(e);
    } catch (StackOverflowError e) {
      current.exceed(Limit.CALL_DEPTH);
    } catch (RuntimeException | Error e) {
      // The script could catch it, and what it then did would be cached.
      current
          .budget()
          .abort(RuleException.passing(RuleError.Kind.FAILED, "the engine broke: " + e));
    }
    return tagged("over", "");
  }

  private @Nullable Object dispatch(Run run, String operation, Value[] in) {
    switch (operation) {
      case "charge" -> run.budget().charge((long) in[1].asDouble());
      case "caught" -> {
        if (isInterrupt(in[1])) {
          throw run.budget().abort(RuleException.interrupted());
        }
      }
      case "print" -> run.print(in[1].asString());
      case "limit" -> throw run.exceed(Limit.valueOf(in[1].asString()));
      case "bound" -> throw new RuleException(RuleError.Kind.LIMIT, in[1].asString());
      case "deny" -> throw run.deny(in[1].asString(), in[2].asString());
      case "fail" -> {
        RuleException error = new RuleException(RuleError.Kind.FAILED, in[1].asString());
        throw run.budget()
            .abort(in[2].asInt() < 0 ? error : requireNonNull(positions).at(error, in[2].asInt()));
      }
      default -> {
        return ask(run, operation, in);
      }
    }
    return null;
  }

  private @Nullable Object ask(Run run, String operation, Value[] in) {
    return switch (operation) {
      case "clock" -> (double) run.clock();
      case "random" -> run.random().nextInt();
      case "view" -> {
        View view = View.valueOf(in[1].asString());
        yield outward(member(view, in[2]).call(run, self(run, view, in[3].asInt()), inward(in, 4)));
      }
      case "column" -> column(run, member(View.URL, in[1]), inward(in, 2));
      case "size" ->
          handle(in) instanceof List<?> list ? list.size() : ((Map<?, ?>) handle(in)).size();
      case "item" -> outward(((List<?>) handle(in)).get(in[2].asInt()));
      case "has" -> ((Map<?, ?>) handle(in)).containsKey(in[2].asString());
      case "entry" -> outward(((Map<?, ?>) handle(in)).get(in[2].asString()));
      case "keys" ->
          tagged(
              "values",
              array(
                  ((Map<?, ?>) handle(in))
                      .keySet().stream().map(String::valueOf).distinct().toList()));
      case "getter" ->
          outward(handle(in) instanceof ArgumentView view ? view.getter(in[2].asString()) : null);
      case "text" -> handle(in).toString();
      default -> throw new IllegalArgumentException(operation);
    };
  }

  /** GraalJS answers an interrupt by clearing the flag and throwing what a script can catch. */
  private static boolean isInterrupt(Value caught) {
    try {
      if (caught.isException()) {
        throw caught.throwException();
      }
      return false;
    } catch (PolyglotException e) {
      return e.isInterrupted();
    }
  }

  private Object handle(Value[] in) {
    return handles.get(in[1].asInt());
  }

  private static ViewMember member(View view, Value name) {
    return requireNonNull(view.members().get(name.asString()));
  }

  /** URLs are numbered like their providers, and the consumer's comes last. */
  private static Object self(Run run, View view, int index) {
    List<Provider> all = run.candidates().all();
    return switch (view) {
      case INVOKER -> all.get(index);
      case URL -> index < all.size() ? all.get(index).url() : run.candidates().consumer();
      case INVOCATION, CONTEXT -> view;
    };
  }

  /** One member of every URL at once. Where it is no plain value, the realm has to ask singly. */
  private static Object column(Run run, ViewMember member, List<?> arguments) {
    List<@Nullable Object> values = new ArrayList<>();
    Object singly = tagged("singly", "");
    for (int i = 0; i <= run.candidates().all().size(); i++) {
      try {
        Object value = member.call(run, self(run, View.URL, i), arguments);
        values.add(value instanceof Map || value instanceof Long ? singly : value);
      } catch (RuleException e) {
        // The same error would cost as much again for each later URL.
        break;
      }
    }
    return tagged("values", array(values));
  }

  private static List<?> inward(Value[] values, int from) {
    List<@Nullable Object> plain = new ArrayList<>(values.length - from);
    for (int i = from; i < values.length; i++) {
      Value value = values[i];
      if (value.isString()) {
        plain.add(value.asString());
      } else if (value.isBoolean()) {
        plain.add(value.asBoolean());
      } else if (value.fitsInInt()) {
        plain.add(value.asInt());
      } else if (value.fitsInLong()) {
        plain.add(value.asLong());
      } else {
        plain.add(value.fitsInDouble() ? value.asDouble() : null);
      }
    }
    return plain;
  }

  private @Nullable Object outward(@Nullable Object value) {
    if (value == null
        || value instanceof String
        || value instanceof Boolean
        || value instanceof Integer
        || value instanceof Double) {
      return value;
    }
    if (value instanceof Long number) {
      return number >= -MAX_EXACT && number <= MAX_EXACT
          ? (Object) number.doubleValue()
          : tagged("big", number.toString());
    }
    if (value instanceof BigInteger number && number.bitLength() < 1024) {
      return number.bitLength() < Long.SIZE
          ? outward(number.longValue())
          : tagged("big", number.toString());
    }
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof ServiceUrl) {
      return tagged("consumer", "");
    }
    if (value instanceof View) {
      return tagged("context", "");
    }
    handles.add(value);
    return tagged(
        value instanceof List ? "list" : value instanceof Map ? "map" : "object",
        handles.size() - 1);
  }

  private static Object tagged(String tag, Object value) {
    return ProxyArray.fromArray(tag, value);
  }
}
