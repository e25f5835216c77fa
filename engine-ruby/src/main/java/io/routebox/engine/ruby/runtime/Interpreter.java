package io.routebox.engine.ruby.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.source.TextResource;
import io.routebox.engine.ruby.library.ClockRandomOutput;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.NativeMethod;
import io.routebox.engine.ruby.library.RubyRun;
import io.routebox.engine.ruby.library.SearchStopper;
import io.routebox.engine.ruby.library.StandardLibrary;
import io.routebox.engine.ruby.library.ViewClasses;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import org.jruby.ParseResult;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyInstanceConfig;
import org.jruby.RubyModule;
import org.jruby.ast.RootNode;
import org.jruby.ext.set.SetLibrary;
import org.jruby.internal.runtime.methods.DynamicMethod;

/** A JRuby runtime of Routebox's own, which all Ruby rules under one policy share. */
public final class Interpreter implements AutoCloseable {
  public static final String FILE = "(rule)";

  private final Ruby ruby;
  private final RubyClass scriptBase;
  private final ViewClasses views;
  private final SymbolSweeper symbols;

  /** Only tests turn {@code strip} off, to show that the first layer holds alone. */
  public Interpreter(Sandbox sandbox, boolean strip) {
    ruby = boot(sandbox);
    SetLibrary.load(ruby);
    ruby.executeScript(TextResource.read(Language.class, "prelude.rb"), "(prelude)");
    ClockRandomOutput.define(ruby);
    StandardLibrary.define(ruby);
    List<RubyModule> modules = Lockdown.modulesOf(ruby);
    if (strip) {
      new Lockdown(ruby, sandbox).strip(modules);
    }
    SearchStopper.reportInterrupts(ruby);
    views = new ViewClasses(ruby, sandbox);
    scriptBase = NativeMethod.newClass(ruby, "Script", ruby.getObject());
    MeterHooks.define(scriptBase);
    MeterHooks.defineForPrelude(ruby.getKernel());
    Lockdown.modulesOf(ruby).forEach(module -> module.setFrozen(true));
    symbols = new SymbolSweeper(ruby);
  }

  @SuppressWarnings("LockOnNonEnclosingClassLiteral") // JRuby's own lock on its global runtime.
  private static Ruby boot(Sandbox sandbox) {
    RubyInstanceConfig config =
        new RubyInstanceConfig() {
          /** JRuby asks before each search, on the thread that searches. */
          @Override
          public boolean isInterruptibleRegexps() {
            RubyRun state = RubyRun.current();
            if (state != null) {
              state.searches().begin();
            }
            return true;
          }
        };
    // Interpreted scripts define no JVM classes, so a dropped rule leaves none behind.
    config.setCompileMode(RubyInstanceConfig.CompileMode.OFF);
    config.setNativeEnabled(false);
    config.setUpdateNativeENVEnabled(false);
    config.setEnvironment(
        sandbox.timeZone().map(zone -> Map.of("TZ", zone.getId())).orElse(Map.of()));
    config.setJRubyHome("uri:classloader://META-INF/jruby.home");
    config.setLoader(Interpreter.class.getClassLoader());
    config.setDisableGems(true);
    config.setDisableDidYouMean(true);
    config.setDisableRUBYOPT(true);
    config.setVerbosity(RubyInstanceConfig.Verbosity.NIL);
    config.setInternalEncoding("UTF-8");
    config.setExternalEncoding("UTF-8");
    config.setInput(InputStream.nullInputStream());
    config.setOutput(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    config.setError(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    // JRuby makes the first runtime the JVM's global one, which the application must never get.
    synchronized (Ruby.class) {
      Ruby ruby = Ruby.newInstance(config);
      if (Ruby.getGlobalRuntime().equals(ruby)) {
        Ruby.clearGlobalRuntime();
      }
      return ruby;
    }
  }

  public Ruby ruby() {
    return ruby;
  }

  ViewClasses views() {
    return views;
  }

  public SymbolSweeper symbols() {
    return symbols;
  }

  public RootNode parse(String source) {
    return (RootNode)
        ruby.parseFile(FILE, new ByteArrayInputStream(source.getBytes(UTF_8)), null, 0).getAST();
  }

  /** A frozen class with the methods that a text defines. The text must hold nothing else. */
  public RubyClass define(String methods) {
    RubyClass script = RubyClass.newClass(ruby, scriptBase);
    script.makeMetaClass(scriptBase.getMetaClass());
    ruby.runInterpreter(
        ruby.getCurrentContext(),
        (ParseResult) parse("class_eval do\n" + methods + "\nend"),
        script);
    for (DynamicMethod method : script.getMethods().values()) {
      // Otherwise the first call would finish compiling.
      ((org.jruby.internal.runtime.AbstractIRMethod) method).ensureInstrsReady();
    }
    script.setFrozen(true);
    return script;
  }

  @Override
  public void close() {
    ruby.tearDown(false);
  }
}
