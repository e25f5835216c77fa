package io.routebox.engine.ruby.library;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Findings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyFixnum;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.RubyObject;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/**
 * The lists, maps and objects inside a call. The commonest methods read only the part that they
 * need, which keeps the decision reusable; the others go to a frozen array or hash.
 */
public final class ArgumentClass {
  private static final Pattern WORD_START = Pattern.compile("_(\\p{Alnum})");
  private static final Set<String> EMPTINESS_TESTS = Set.of("empty?", "isEmpty");
  private static final Set<String> KEY_TESTS =
      Set.of("key?", "has_key?", "include?", "containsKey");

  @SuppressWarnings("serial") // Never serialized.
  private static final class Holder extends RubyObject {
    private final ArgumentView view;
    private @Nullable IRubyObject contents;

    Holder(RubyClass type, ArgumentView view) {
      super(type);
      this.view = view;
    }

    boolean isCollection() {
      return view instanceof List || view instanceof Map;
    }
  }

  private final RubyClass type;

  ArgumentClass(Ruby ruby) {
    type = NativeMethod.newClass(ruby, "Argument", ruby.getObject());
    NativeMethod.define(
        type,
        "method_missing",
        (state, self, given, block) ->
            call(
                state,
                (Holder) self,
                given[0].asJavaString(),
                Arrays.copyOfRange(given, 1, given.length),
                block));
    // JRuby asks this before it tries a conversion such as to_ary.
    NativeMethod.define(
        type,
        "respond_to_missing?",
        (state, self, given, block) ->
            state.wrap(
                ((Holder) self).isCollection() && has(kindOf(self), given[0].asJavaString())));
    for (String name : List.of("==", "eql?", "hash", "to_s", "inspect", "dup")) {
      NativeMethod.define(
          type,
          name,
          (state, self, given, block) -> {
            Holder holder = (Holder) self;
            if (holder.isCollection()) {
              return call(state, holder, name, given, block);
            }
            return switch (name) {
              case "hash" -> state.wrap(holder.view.hashCode());
              case "dup" -> self;
              case "to_s", "inspect" -> state.wrap(holder.view.toString());
              default ->
                  state.wrap(
                      given.length == 1
                          && given[0] instanceof Holder other
                          && holder.view.equals(other.view));
            };
          });
    }
  }

  public IRubyObject wrap(ArgumentView view) {
    return new Holder(type, view);
  }

  /** For a list or a map of the call, an empty array or hash; any other value as it is. */
  static IRubyObject kindOf(IRubyObject value) {
    if (value instanceof Holder holder && holder.isCollection()) {
      return holder.view instanceof List
          ? value.getRuntime().newEmptyArray()
          : RubyHash.newHash(value.getRuntime());
    }
    return value;
  }

  /** For a list or a map of the call, its frozen copy; any other value as it is. */
  static IRubyObject contentsOf(RubyRun state, IRubyObject value) {
    if (!(value instanceof Holder holder) || !holder.isCollection()) {
      return value;
    }
    if (holder.contents == null) {
      holder.contents = state.views().frozenCopy(state, holder.view);
    }
    return holder.contents;
  }

  /** Reads a name that no allowlist has. It never reaches a Ruby method. */
  public static IRubyObject property(
      RubyRun state, IRubyObject receiver, String name, IRubyObject[] given, Block block) {
    if (receiver instanceof Holder holder && given.length == 0 && !(holder.view instanceof List)) {
      return state.wrap(getter(holder.view, name));
    }
    if (JavaObjects.isOne(receiver)
        || (!has(kindOf(receiver), name) && JavaObjects.knows(state, kindOf(receiver), name))) {
      return JavaObjects.call(state, receiver, name, given, block);
    }
    if (has(receiver, name) || receiver instanceof RubyModule) {
      throw state.deny(
          receiver instanceof RubyModule module
              ? module.getName() + "." + name
              : receiver.getType().getName() + "#" + name);
    }
    throw missing(state, receiver, name);
  }

  private static RuntimeException missing(RubyRun state, IRubyObject receiver, String name) {
    return state
        .ruby()
        .newRaiseException(
            state.ruby().getNoMethodError(),
            "undefined method '"
                + name
                + "' for "
                + (receiver.isNil() ? "nil" : receiver.getType().getName()));
  }

  private static boolean has(IRubyObject receiver, String name) {
    return !receiver.getMetaClass().searchMethod(name).isUndefined();
  }

  private static @Nullable Object getter(ArgumentView view, String name) {
    if (view instanceof Map<?, ?> map && name.contains("_") && map.containsKey(name)) {
      return map.get(name);
    }
    String camel =
        WORD_START
            .matcher(name.replace("?", ""))
            .replaceAll(part -> part.group(1).toUpperCase(Locale.ROOT));
    return Findings.isGetter(camel) ? view.getter(camel) : view.property(camel);
  }

  private static IRubyObject call(
      RubyRun state, Holder self, String name, IRubyObject[] given, Block block) {
    if (self.view instanceof List<?> list && !block.isGiven()) {
      if (given.length == 0 && (name.equals("size") || name.equals("length"))) {
        return state.wrap(list.size());
      }
      if (given.length == 0 && name.equals("first")) {
        return state.wrap(list.get(0));
      }
      if (given.length == 0 && EMPTINESS_TESTS.contains(name)) {
        return state.wrap(list.isEmpty());
      }
      if (given.length == 1
          && (name.equals("[]") || name.equals("get"))
          && given[0] instanceof RubyFixnum index
          && Math.abs(index.getLongValue()) < Integer.MAX_VALUE) {
        int position = index.getIntValue();
        return state.wrap(list.get(position < 0 ? position + list.size() : position));
      }
    }
    if (self.view instanceof Map<?, ?> map
        && given.length == 1
        && (given[0] instanceof RubyString || given[0] instanceof RubySymbol)) {
      Object key = ViewClasses.scalar(state, given[0]);
      if (name.equals("[]") || name.equals("get")) {
        return state.wrap(map.get(key));
      }
      if (KEY_TESTS.contains(name)) {
        return state.wrap(map.containsKey(key));
      }
    }
    if (self.view instanceof Map<?, ?> map
        && name.equals("fetch")
        && !block.isGiven()
        && given.length > 0
        && given.length <= 2
        && given[0] instanceof RubyString) {
      Object key = ViewClasses.scalar(state, given[0]);
      if (map.containsKey(key) || given.length == 2) {
        return map.containsKey(key) ? state.wrap(map.get(key)) : given[1];
      }
    }
    if (self.isCollection() && has(kindOf(self), name)) {
      IRubyObject[] contents =
          Stream.of(given).map(other -> contentsOf(state, other)).toArray(IRubyObject[]::new);
      return contentsOf(state, self).callMethod(state.context(), name, contents, block);
    }
    if (given.length > 0 || self.view instanceof List) {
      throw missing(state, self, name);
    }
    return state.wrap(getter(self.view, name));
  }
}
