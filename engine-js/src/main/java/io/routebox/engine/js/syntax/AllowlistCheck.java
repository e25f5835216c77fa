package io.routebox.engine.js.syntax;

import io.routebox.document.Text;
import io.routebox.engine.Budget;
import io.routebox.engine.Findings;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.js.library.Language;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.List;
import java.util.Set;

/**
 * Checks a script's syntax, globals and members against the allowlist, as far as its text shows.
 */
public final class AllowlistCheck {
  private static final String LANGUAGE = Language.NAME;

  /**
   * No unknown name can be reached. These are reported as denied on load, where a mere typing
   * mistake fails only the runs that get to it.
   */
  private static final Set<String> FOREIGN_GLOBALS =
      Set.of(
          "eval",
          "Function",
          "escape",
          "unescape",
          "EvalError",
          "AggregateError",
          "Iterator",
          "structuredClone",
          "globalThis",
          "global",
          "window",
          "self",
          "load",
          "loadWithNewGlobal",
          "exit",
          "quit",
          "require",
          "process",
          "fetch",
          "readFully",
          "readLine",
          "read",
          "engine",
          "JSAdapter",
          "Polyglot",
          "Graal",
          "$ENV",
          "$EXEC",
          "setTimeout",
          "setInterval",
          "queueMicrotask",
          "performance",
          "XMLHttpRequest",
          "Worker",
          "WebAssembly",
          "Promise",
          "Proxy",
          "Reflect",
          "Symbol",
          "WeakMap",
          "WeakSet",
          "WeakRef",
          "FinalizationRegistry",
          "Intl",
          "Atomics",
          "ArrayBuffer",
          "SharedArrayBuffer",
          "DataView");

  private static final Set<String> REFLECTION =
      Set.of("constructor", "__proto__", "getClass", "getClassLoader", "stack");

  private final Positions positions;
  private final Sandbox sandbox;
  private final ScriptNames names;
  private final Findings findings;
  private final Budget budget;

  public AllowlistCheck(
      Positions positions, Sandbox sandbox, ScriptNames names, Findings findings, Budget budget) {
    this.budget = budget;
    this.positions = positions;
    this.sandbox = sandbox;
    this.names = names;
    this.findings = findings;
  }

  public void inspect(Node script) {
    if (!script.parts().isEmpty()) {
      noteEmptyResult(script.part(script.parts().size() - 1));
    }
    visit(script, false);
  }

  private void visit(Node node, boolean called) {
    budget.charge(1);
    findings.syntax(node.kind().name(), positions.line(node.at()), positions.column(node.at()));
    String javaName = names.javaName(node);
    if (javaName != null) {
      if (ScriptNames.isClass(javaName) || node.is(Kind.Call)) {
        use(javaName, node);
      }
      return;
    }
    if (names.isImport(node) && node.part(0).text().equals("load")) {
      use("importPackage", node);
      return;
    }
    switch (node.kind()) {
      case Name -> global(node);
      case Unary, Binary, Assign -> noteLastingState(node);
      case Member -> member(node, called);
      case Regex -> ability("Script.regex", node);
      case Return -> noteEmptyResult(node);
      case Index -> computed(node, called);
      case New, Call -> call(node);
      case With -> {
        if (!names.isImporter(node.part(0))) {
          use("with, on anything but a JavaImporter,", node);
        }
      }
      default -> {}
    }
    for (int i = 0; i < node.parts().size(); i++) {
      boolean asksType =
          node.is(Kind.Unary) && node.text().equals("typeof") && node.part(0).is(Kind.Name);
      // A script may ask whether Nashorn's and Node's names are there. The language's own always
      // are.
      if (!asksType
          || node.part(0).text().matches("eval|Function|globalThis|Promise|Proxy|Reflect|Symbol")) {
        visit(node.part(i), i == 0 && node.is(Kind.Call));
      }
    }
  }

  private void call(Node node) {
    Node callee = node.part(0);
    String type = names.javaName(callee);
    boolean bare = node.parts().size() == 1;
    if (type == null
        ? names.isGlobal(callee) && callee.text().equals("Date") && (bare || node.is(Kind.Call))
        : type.equals("java.util.Date") && bare) {
      ability("Script.clock", node);
    }
    if (type != null
        && sandbox.catalog(LANGUAGE).contains(type)
        && !type.matches(".*(Comparator|Predicate|Function|RpcContext)")) {
      use(type + ".new", callee);
    }
    if ("java.util.Collections.shuffle".equals(names.staticName(callee))) {
      ability("Script.random", node);
    }
    if (callee.is(Kind.Member)
        && callee.part(1).text().equals("replaceAll")
        && !bare
        && node.part(1).is(Kind.String)
        && node.part(1).text().matches("(?s).*[\\\\.*+?^$|(\\[{].*")) {
      findings.warn(
          "replaceAll on line "
              + positions.line(node.at())
              + " takes its string as it stands, as JavaScript does, where Nashorn would read it as a pattern");
    }
  }

  private void computed(Node index, boolean called) {
    if (index.part(1).is(Kind.String)) {
      member(index, called);
    } else if (called
        || (!index.part(1).is(Kind.Number)
            && !sandbox.allowed(Sandbox.VIEWS).keySet().containsAll(viewMembers()))) {
      findings.onlyRunCanTell(
          "which member the computed name on line "
              + positions.line(index.at())
              + (called ? " calls" : " reads"));
    }
  }

  private List<String> viewMembers() {
    return sandbox.catalog(Sandbox.VIEWS).stream()
        .filter(entry -> !entry.startsWith("Script."))
        .toList();
  }

  /**
   * Warns when a script tests whether a variable has a value before this run could have set it,
   * since its author may expect it to last between runs.
   */
  private void noteLastingState(Node test) {
    Node name = test.part(0).unwrapped();
    if (test.text().matches("typeof|(\\|\\||\\?\\?)=?") && name.is(Kind.Name)) {
      Scopes.Variable variable = names.scopes().of(name);
      if (variable.free
          ? variable.assignments > 0
          : variable.initial != null
              && variable.initial.at() >= name.at()
              && variable.assignments > 1) {
        findings.outlastsRun(name.text(), positions.line(name.at()));
      }
    }
  }

  private void global(Node node) {
    String name = node.text();
    if (!names.isGlobal(node)) {
      return;
    }
    if (sandbox.catalog(LANGUAGE).contains(name)
        || FOREIGN_GLOBALS.contains(name)
        || name.matches("(Big)?(Int|Uint|Float)[0-9]+(Clamped)?Array")) {
      use(name, node);
    } else {
      findings.warn(
          "'"
              + Text.shorten(name, 40)
              + "' on line "
              + positions.line(node.at())
              + " is never defined"
              + Text.didYouMean(name, View.BINDINGS));
    }
  }

  private void member(Node node, boolean called) {
    String name = node.part(1).text();
    String full = names.staticName(node);
    String owner = full == null ? "" : full.substring(0, full.lastIndexOf('.'));
    if (full != null
        && sandbox.catalog(LANGUAGE).contains(owner)
        && !owner.endsWith("RpcContext")
        && !name.equals("prototype")) {
      use(full, node);
    } else if (REFLECTION.contains(name) && !names.isOwnMember(name)) {
      use(name, node);
    } else {
      int line = positions.line(node.at());
      boolean foreign = called && !names.isOwnMember(name);
      if (!findings.member(name, foreign, line, positions.column(node.at()))
          && foreign
          && !Findings.isGetter(name)
          && !sandbox.accessorNames().contains(name)) {
        if (names.computesMembers() || node.text().equals("?.")) {
          findings.onlyRunCanTell(
              "whether the script itself defines "
                  + Text.shorten(name, 40)
                  + ", on line "
                  + line
                  + findings.didYouMean(name));
        } else {
          findings.unknownMember(name, line, positions.column(node.at()));
        }
      }
    }
  }

  private void use(String entry, Node node) {
    Node start = node;
    while (start.is(Kind.Member)
        && (names.javaName(start) != null || names.staticName(start) != null)) {
      start = start.part(0);
    }
    findings.use(LANGUAGE, entry, positions.line(start.at()), positions.column(start.at()));
  }

  private void ability(String entry, Node node) {
    findings.use(Sandbox.VIEWS, entry, positions.line(node.at()), positions.column(node.at()));
  }

  private void noteEmptyResult(Node statement) {
    if ((statement.is(Kind.Return) || statement.is(Kind.Expression))
        && isEmptyList(statement.part(0).unwrapped())) {
      findings.yieldsNobody();
    }
  }

  private boolean isEmptyList(Node value) {
    return switch (value.kind()) {
      case Array -> value.parts().isEmpty();
      case New -> value.parts().size() == 1 && names.javaName(value.part(0)) != null;
      case Call -> "java.util.Collections.emptyList".equals(names.staticName(value.part(0)));
      case Conditional ->
          isEmptyList(value.part(1).unwrapped()) || isEmptyList(value.part(2).unwrapped());
      default -> false;
    };
  }
}
