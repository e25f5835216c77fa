package io.routebox.engine.ruby.runtime;

import io.routebox.engine.ruby.library.PrivateFields;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.concurrent.locks.Lock;
import org.jruby.Ruby;
import org.jruby.RubySymbol;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Lets the names in dropped rules go. JRuby's parser keeps every name that it has seen for good, so
 * a stream of rules with new names would fill the heap. A rule's own code holds the names it needs.
 */
public final class SymbolSweeper {
  private static final Field TABLE =
      PrivateFields.field(RubySymbol.SymbolTable.class, "symbolTable");
  private static final Field LOCK = PrivateFields.field(RubySymbol.SymbolTable.class, "tableLock");
  private static final Field SIZE = PrivateFields.field(RubySymbol.SymbolTable.class, "size");
  private static final Class<?> ENTRY = TABLE.getType().getComponentType();
  private static final Field WEAK = PrivateFields.field(ENTRY, "symbol");
  private static final Field HARD = PrivateFields.field(ENTRY, "hardReference");
  private static final Field NEXT = PrivateFields.field(ENTRY, "next");

  private final RubySymbol.SymbolTable symbols;

  @SuppressWarnings("UnusedVariable") // Keeps JRuby's own names alive.
  private final IRubyObject[] permanent;

  SymbolSweeper(Ruby ruby) {
    symbols = ruby.getSymbolTable();
    permanent = symbols.all_symbols().toJavaArray();
  }

  /** Makes every entry weak, and unlinks those whose symbol has been collected. */
  public void sweep() {
    try {
      Lock lock = (Lock) LOCK.get(symbols);
      lock.lock();
      try {
        Object[] buckets = (Object[]) TABLE.get(symbols);
        int size = 0;
        for (int i = 0; i < buckets.length; i++) {
          size += sweep(buckets, i);
        }
        SIZE.setInt(symbols, size);
      } finally {
        lock.unlock();
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private static int sweep(Object[] buckets, int index) throws IllegalAccessException {
    int alive = 0;
    Object last = null;
    for (Object entry = buckets[index]; entry != null; entry = NEXT.get(entry)) {
      if (!((WeakReference<?>) WEAK.get(entry)).refersTo(null)) {
        HARD.set(entry, null);
        last = entry;
        alive++;
      } else if (last == null) {
        buckets[index] = NEXT.get(entry);
      } else {
        NEXT.set(last, NEXT.get(entry));
      }
    }
    return alive;
  }
}
