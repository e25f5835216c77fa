package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.functions.JsonReader;
import io.routebox.engine.internal.functions.JsonWriter;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.RubyString;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/**
 * The parts of Ruby's standard library that the prelude cannot write in Ruby, on the functions that
 * all languages share.
 */
public final class StandardLibrary {
  private StandardLibrary() {}

  public static void define(Ruby ruby) {
    RubyModule json = ruby.getModule("JSON");
    NativeMethod.define(json.getSingletonClass(), "parse", StandardLibrary::parse);
    NativeMethod.define(
        json.getSingletonClass(),
        "generate",
        (state, self, given, block) -> {
          takes(state, given, 1, 1);
          try {
            return state.wrap(
                JsonWriter.write(JavaObjects.inward(state, given[0]), /* groovy= */ false));
          } catch (IllegalArgumentException e) {
            throw state.deny(
                "JSON of anything but arrays, hashes, text, finite numbers, booleans and nil");
          }
        });
    NativeMethod.define(
        ruby.getModule("Zlib").getSingletonClass(),
        "crc32",
        (state, self, given, block) -> {
          takes(state, given, 0, 1);
          CRC32 crc =
              (CRC32)
                  requireNonNull(state.library().call(state, CRC32.class, "new", new Object[0]));
          crc.update(
              given.length == 0 || given[0].isNil()
                  ? new byte[0]
                  : given[0].convertToString().getBytes());
          return state.wrap(crc.getValue());
        });
    NativeMethod.define(
        ruby.getModule("Digest").getSingletonClass(),
        "of",
        (state, self, given, block) -> {
          MessageDigest digest =
              (MessageDigest)
                  requireNonNull(
                      state
                          .library()
                          .call(
                              state,
                              MessageDigest.class,
                              "getInstance",
                              new Object[] {given[0].asJavaString()}));
          return RubyString.newString(ruby, digest.digest(given[1].convertToString().getBytes()));
        });
  }

  private static void takes(RubyRun state, IRubyObject[] given, int fewest, int most) {
    if (given.length < fewest || given.length > most) {
      throw state.deny("this form of the method");
    }
  }

  private static IRubyObject parse(
      RubyRun state, IRubyObject self, IRubyObject[] given, Block block) {
    takes(state, given, 1, 2);
    IRubyObject symbols =
        given.length > 1 && given[1] instanceof RubyHash options && options.size() == 1
            ? options.fastARef(state.ruby().newSymbol("symbolize_names"))
            : null;
    if (given.length > 1 && symbols == null) {
      throw state.deny("JSON.parse with an option other than symbolize_names");
    }
    String text = given[0].convertToString().decodeString();
    try {
      return valueOf(
          state, JsonReader.read(text, state.budget()), symbols != null && symbols.isTrue());
    } catch (IllegalArgumentException e) {
      throw state
          .ruby()
          .newRaiseException(((RubyModule) self).getClass("ParserError"), e.getMessage());
    }
  }

  private static IRubyObject valueOf(RubyRun state, @Nullable Object value, boolean symbols) {
    state.budget().charge(0);
    if (value instanceof Map<?, ?> map) {
      RubyHash hash = RubyHash.newHash(state.ruby());
      map.forEach(
          (key, item) ->
              hash.fastASetCheckString(
                  state.ruby(),
                  symbols ? state.wrap(key).callMethod(state.context(), "to_sym") : state.wrap(key),
                  valueOf(state, item, symbols)));
      return hash;
    }
    return value instanceof List<?> items
        ? RubyArray.newArray(
            state.ruby(), items.stream().map(item -> valueOf(state, item, symbols)).toList())
        : state.wrap(value);
  }
}
