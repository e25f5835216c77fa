package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.exceptions.JumpException;
import org.jruby.exceptions.Unrescuable;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ObjectAllocator;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.Visibility;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.callsite.CacheEntry;
import org.jspecify.annotations.Nullable;

/**
 * A Ruby method written in Java. No Java exception leaves it, because JRuby would hand that to a
 * {@code rescue} as a Java object.
 */
public final class NativeMethod extends DynamicMethod {
  /** The work of a method during a run. */
  public interface Body {
    IRubyObject call(RubyRun state, IRubyObject self, IRubyObject[] arguments, Block block);
  }

  private final Body body;
  private final @Nullable CacheEntry outsideRuns;

  /** A method that replaces one of JRuby's, which still serves the compiler between runs. */
  public NativeMethod(
      RubyModule owner,
      String name,
      Visibility visibility,
      @Nullable CacheEntry outsideRuns,
      Body body) {
    super(owner, visibility, name);
    this.body = body;
    this.outsideRuns = outsideRuns;
  }

  public static void define(RubyModule owner, String name, Body body) {
    owner.addMethodInternal(name, new NativeMethod(owner, name, Visibility.PUBLIC, null, body));
  }

  /** A class that has a name, but no constant and no way to make an instance. */
  public static RubyClass newClass(Ruby ruby, String name, RubyClass parent) {
    RubyClass type = RubyClass.newClass(ruby, parent);
    type.setBaseName(name);
    type.setAllocator(ObjectAllocator.NOT_ALLOCATABLE_ALLOCATOR);
    type.makeMetaClass(parent.getMetaClass());
    return type;
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      IRubyObject self,
      RubyModule type,
      String called,
      IRubyObject[] arguments,
      Block block) {
    RubyRun state = RubyRun.current();
    if (state == null) {
      CacheEntry original = requireNonNull(outsideRuns, "no run is under way");
      return original.method.call(context, self, original.sourceModule, called, arguments, block);
    }
    try {
      return body.call(state, self, arguments, block);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      // Ruby's own exceptions, and its break, next and return.
      if (e instanceof JumpException || e instanceof Unrescuable) {
        throw e;
      }
      state.endFor(e);
      throw new RubyRun.Halt();
    }
  }

  @Override
  public DynamicMethod dup() {
    return this;
  }
}
