package io.routebox.engine.js.syntax;

import static java.util.stream.Collectors.joining;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.js.library.Language;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.List;

/**
 * JavaScript's first layer. The technique is source-to-source instrumentation: the script is
 * written anew from its syntax tree, as one strict function that counts its steps and calls, keeps
 * every variable to itself, and cannot catch the end of its budget. In outline:
 *
 * <pre>
 * while (n &lt; max) { try { n = n + step } catch (e) { } }
 *
 * while ($.less(n', max')) {
 *   if (--$s.fuel &lt; 0) $.refuel();
 *   try { n' = $.add(n', step') } catch ($error) { $.caught($error); }
 * }
 * </pre>
 *
 * <p>{@code $} holds the sandbox's helpers, and {@code $s} the counters. {@code refuel} and {@code
 * caught} throw once the budget is spent. A prime stands for the new name that {@link Scopes} gives
 * each variable, so no script can name either. {@link FastPaths} writes the commonest operators in
 * line.
 */
public final class ScriptWriter {
  private static final String STEP = "if(--$s.fuel<0)$.refuel();";

  private final WrittenScript out = new WrittenScript();
  private final ScriptNames names;
  private final Plan plan;
  private final Sandbox sandbox;
  private final ExpressionWriter expressions;

  /** Whether the statements at hand give the script its value. */
  private boolean yields = true;

  public ScriptWriter(
      String source, ScriptNames names, Plan plan, Sandbox sandbox, boolean fastPaths) {
    this.names = names;
    this.plan = plan;
    this.sandbox = sandbox;
    this.expressions =
        new ExpressionWriter(
            out,
            names,
            plan,
            sandbox,
            fastPaths,
            this::functionBody,
            node ->
                (node.is(Kind.Object)
                            && node.parts().stream().anyMatch(part -> part.is(Kind.Spread))
                        ? sandbox.denial(Language.NAME, "syntax.ObjectRest")
                        : new RuleException(RuleError.Kind.SYNTAX, "this cannot stand here"))
                    .at(source, node.at()));
  }

  public WrittenScript write(Node script) {
    out.add(
        "'use strict';(($,$s,$url,$position,$index)=>function("
            + names.scopes().topLevel().stream()
                .limit(View.BINDINGS.size())
                .map(this::declared)
                .collect(joining(","))
            + "){var $invokers=$s.invokers,$indexes=$s.indexes,$result");
    expressions.fastPaths().declareColumns(script);
    names.scopes().topLevel().stream()
        .skip(View.BINDINGS.size())
        .filter(variable -> !variable.free || variable.assignments > 0)
        .forEach(
            variable -> {
              boolean isGlobal =
                  sandbox.allowed(Language.NAME).containsKey(variable.name)
                      && !variable.name.equals("routing");
              out.add(
                  ","
                      + declared(variable)
                      + (isGlobal ? "=$.globals[" : variable.free ? "=$.unset" : ""));
              if (isGlobal) {
                out.string(variable.name).add("]");
              }
            });
    // As in a global scope, 'var url' keeps the binding's value and 'const url' hides it.
    out.add(";{");
    expressions.fastPaths().body(() -> topStatements(script.parts()));
    return out.add("}return $result})");
  }

  private String declared(Scopes.Variable variable) {
    return variable.written(plan.deleted().contains(variable));
  }

  private void functionBody(Node function) {
    boolean outer = yields;
    yields = false;
    out.add("{")
        .mapTo(function)
        .add("if(++$s.depth>" + sandbox.limit(Limit.CALL_DEPTH) + "||--$s.fuel<0)$.refuel();try{");
    for (Scopes.Variable local : names.scopes().localsOf(function)) {
      if (local.assignments > 0) {
        out.add("var " + declared(local) + (local.isArguments ? "=arguments;" : ";"));
      }
    }
    expressions
        .fastPaths()
        .body(
            () ->
                topStatements(
                    expressions.fastPaths().withoutJumps(function.part(1), Kind.Return).parts()));
    out.add("}finally{$s.depth--}var $result;return $result}");
    yields = outer;
  }

  /**
   * A function's statements are written inside a block, where a declared function could not share
   * its name with a variable.
   */
  private void topStatements(List<Node> statements) {
    for (Node function : statements) {
      if (function.is(Kind.FunctionDeclaration)) {
        expressions.around(expressions.nameOf(function) + "=", function, ";");
      }
    }
    statements.stream()
        .filter(statement -> !statement.is(Kind.FunctionDeclaration))
        .forEach(this::statement);
  }

  /**
   * A function that is declared in a block can be called outside it too, once the block has begun.
   */
  private void statements(List<Node> statements) {
    for (Node function : statements) {
      Scopes.Variable outside =
          function.is(Kind.FunctionDeclaration) ? names.scopes().of(function).outside : null;
      if (outside != null) {
        out.add(outside.written(false) + "=" + expressions.nameOf(function) + ";");
      }
    }
    statements.forEach(this::statement);
  }

  private void block(String start, Node body) {
    out.add("{" + start);
    statements(body.is(Kind.Block) ? body.parts() : List.of(body));
    out.add("}");
  }

  private void loopBody(Node loop, Node body) {
    out.mapTo(loop).add("{" + STEP);
    block("", expressions.fastPaths().withoutJumps(body, Kind.Jump));
    out.add("}");
  }

  private void statement(Node node) {
    out.mapTo(node);
    switch (node.kind()) {
      case Empty -> out.add(";");
      case Block -> block("", node);
      case FunctionDeclaration -> expressions.function(node, expressions.nameOf(node));
      case With -> block("", node.part(1));
      case Expression -> expressions.around(yields ? "$result=(" : "(", node.part(0), ");");
      case Declaration -> head(node).add(";");
      case If -> {
        expressions.around("if(", node.part(0), ")");
        block("", node.part(1));
        if (!node.part(2).is(Kind.Empty)) {
          out.add("else ");
          statement(node.part(2));
        }
      }
      case For -> {
        out.add("for(");
        head(node.part(0));
        expressions.around(";", node.part(1), ";");
        expressions.around("", node.part(2), ")");
        loopBody(node, node.part(3));
      }
      case ForEach -> forEach(node);
      case While -> {
        expressions.around("while(", node.part(0), ")");
        loopBody(node, node.part(1));
      }
      case DoWhile -> {
        out.add("do");
        loopBody(node, node.part(1));
        expressions.around("while(", node.part(0), ");");
      }
      case Switch ->
          expressions
              .around("switch(", node.part(0), "){")
              .each(node.partsFrom(1), "", this::statement)
              .add("}");
      case Case -> {
        expressions.around(node.part(0).is(Kind.Empty) ? "default" : "case ", node.part(0), ":");
        statements(node.part(1).parts());
      }
      case Jump ->
          out.add(
              node.text() + (node.part(0).is(Kind.Empty) ? "" : " l_" + node.part(0).text()) + ";");
      case Label -> {
        out.add("l_" + node.text() + ":");
        statement(node.part(0));
      }
      case Return ->
          expressions.around(
              node.text().equals(LastJumps.KEEPS) ? "$result=" : "return ", node.part(0), ";");
      case Throw -> expressions.around("throw $.thrown(", node.part(0), "," + node.at() + ");");
      case Try -> tryBlock(node);
      default -> throw new IllegalStateException("not a statement: " + node.kind());
    }
  }

  private WrittenScript head(Node node) {
    return node.is(Kind.Declaration)
        ? out.add(node.text() + " ").each(node.parts(), ",", expressions::pattern)
        : expressions.write(node);
  }

  private void forEach(Node node) {
    out.add("for(");
    if (node.part(0).is(Kind.Declaration)) {
      head(node.part(0));
    } else {
      expressions.pattern(node.part(0));
    }
    String source =
        switch (node.text()) {
          case "in" -> " in $.source(";
          case "each" -> " of $.each(";
          default -> " of (";
        };
    expressions.around(source, node.part(1), "))");
    loopBody(node, node.part(2));
  }

  private void tryBlock(Node node) {
    out.add("try{try");
    block("", node.part(0));
    out.add("catch($error){$.caught($error);");
    if (node.part(2).is(Kind.Empty)) {
      out.add("throw $error");
    } else {
      if (!node.part(1).is(Kind.Empty)) {
        out.add("try{throw $error}catch(");
        expressions.pattern(node.part(1)).add(")");
      }
      block("", node.part(2));
    }
    out.add("}}catch($error){$.caught($error);throw $error}finally{if(!$s.over)");
    boolean outer = yields;
    yields = false;
    block("", node.part(3));
    yields = outer;
    out.add("}");
  }
}
