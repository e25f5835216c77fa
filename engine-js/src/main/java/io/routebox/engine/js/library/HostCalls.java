package io.routebox.engine.js.library;

import static io.routebox.engine.js.library.JavaScriptRun.tagged;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.run.Bounds;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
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
  private final RealmCatalog catalog;
  private @Nullable JavaScriptRun state;
  private @Nullable Positions positions;
  private @Nullable BitSet kept;
  private Requests.@Nullable Session requests;

  public HostCalls(RealmCatalog catalog) {
    this.catalog = catalog;
  }

  public static Object array(List<?> items) {
    return ProxyArray.fromArray(items.toArray());
  }

  /**
   * Makes the calls of one realm.
   *
   * @param session null unless it is the lifted form that runs
   * @param guest the realm's function for the library's work on its objects
   */
  public void begin(Run run, Positions script, Requests.@Nullable Session session, Value guest) {
    requests = session;
    state = new JavaScriptRun(run, catalog.library(), guest);
    positions = script;
  }

  /** The providers that the run has handed over as its result. */
  public BitSet kept() {
    return requireNonNull(kept);
  }

  public void end() {
    kept = null;
    requireNonNull(state).close();
    state = null;
    positions = null;
    requests = null;
  }

  @Override
  public @Nullable Object execute(Value... arguments) {
    JavaScriptRun current = requireNonNull(state);
    try {
      return dispatch(current, arguments[0].asString(), arguments);
    } catch (JavaScriptRun.GuestThrew e) {
      return tagged("threw", 0);
    } catch (RuleException e) {
      if (current.budget().breach() == null && e.error().kind() == RuleError.Kind.FAILED) {
        return tagged("error", e.error().message());
      }
      current.budget().abort(e);
    } catch (PolyglotException e) {
      current.endFor(
          e.isInterrupted()
              ? RuleException.interrupted()
              : e.isResourceExhausted() ? new StackOverflowError() : e);
    } catch (Exception e) {
      return tagged("exception", current.outward(e));
    } catch (Error e) {
      // Ends the run. The script could catch the error, and what it then did would be cached.
      current.endFor(e);
    }
    return tagged("over", "");
  }

  private @Nullable Object dispatch(JavaScriptRun current, String operation, Value[] in) {
    Run run = current.run();
    switch (operation) {
      case "charge" -> run.budget().charge((long) in[1].asDouble());
      case "keep" -> {
        run.budget().charge((long) in[1].asDouble());
        long[] words = new long[in.length / 2];
        for (int i = 0; i < in.length - 2; i++) {
          words[i / 2] |= Integer.toUnsignedLong(in[i + 2].asInt()) << (i % 2 * Integer.SIZE);
        }
        kept = BitSet.valueOf(words);
      }
      case "pay" ->
          catalog
              .priceOf(in[1].asString())
              .pay(
                  current.java(),
                  new Operands(
                      in[1].asString(), current.inward(in[2]), current.inward(in, 3), null));
      case "caught" -> {
        if (isInterrupt(in[1])) {
          throw run.budget().abort(RuleException.interrupted());
        }
        if (requests != null && !in[2].asBoolean()) {
          // The error may have come from a deferred value. One that ends the run hands it to the
          // plain form anyway.
          throw requests.abandon();
        }
      }
      case "abandon" -> throw requireNonNull(requests).abandon();
      case "print" -> run.print(in[1].asString());
      case "limit" -> throw run.exceed(Limit.valueOf(in[1].asString()));
      case "bound" -> throw current.bound(in[1].asString());
      case "pattern" -> Bounds.admitPattern(current, in[1].asInt());
      case "deny" -> throw run.deny(in[1].asString(), in[2].asString());
      case "fail" -> {
        RuleException error = new RuleException(RuleError.Kind.FAILED, in[1].asString());
        throw run.budget()
            .abort(in[2].asInt() < 0 ? error : requireNonNull(positions).at(error, in[2].asInt()));
      }
      default -> {
        return ask(current, operation, in);
      }
    }
    return null;
  }

  private @Nullable Object ask(JavaScriptRun current, String operation, Value[] in) {
    Run run = current.run();
    return switch (operation) {
      case "request" -> RequestValues.answer(current, requireNonNull(requests), in);
      case "clock" -> (double) run.clock();
      case "random" -> run.random().nextDouble();
      case "unavailable" -> {
        List<Integer> down = new ArrayList<>();
        for (int i = in[1].asInt(), end = i + in[2].asInt(); i < end; i++) {
          if (!(Boolean) run.read(new Read(Read.Kind.AVAILABLE, null, i))) {
            down.add(i);
          }
        }
        yield down.isEmpty() ? null : tagged("values", array(down));
      }
      case "argument" -> {
        Object value = run.value(Read.ARGUMENTS.item(in[1].asInt()));
        yield value instanceof ArgumentView ? tagged("method", 0) : current.outwardData(value);
      }
      case "view" -> {
        View view = View.valueOf(in[1].asString());
        Object self =
            view == View.URL
                ? current.url(in[3].asInt())
                : view == View.INVOKER ? run.candidates().all().get(in[3].asInt()) : view;
        yield current.outwardData(
            member(view, in[2]).call(run, self, Arrays.asList(current.inward(in, 4))));
      }
      case "column" ->
          column(current, member(View.URL, in[1]), Arrays.asList(current.inward(in, 2)));
      default -> JavaCalls.ask(current, operation, in);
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

  private static ViewMember member(View view, Value name) {
    return requireNonNull(view.members().get(name.asString()));
  }

  /**
   * Calls one member on every URL, to save a call across the boundary for each. A result that is no
   * plain value, or is the given default, is tagged so that the realm asks for it by itself.
   */
  private static Object column(JavaScriptRun current, ViewMember member, List<?> arguments) {
    List<@Nullable Object> values = new ArrayList<>();
    Object singly = tagged("singly", "");
    for (int i = 0; i <= current.run().candidates().all().size(); i++) {
      try {
        Object value = member.call(current.run(), current.url(i), arguments);
        values.add(value instanceof Map || value instanceof Long ? singly : value);
      } catch (RuleException e) {
        // The same error would cost as much again for each later URL.
        break;
      }
    }
    return tagged("column", array(values));
  }
}
