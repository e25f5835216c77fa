package io.routebox.engine.groovy.syntax;

import groovyjarjarantlr4.v4.runtime.CommonTokenStream;
import groovyjarjarantlr4.v4.runtime.Parser;
import groovyjarjarantlr4.v4.runtime.Token;
import groovyjarjarantlr4.v4.runtime.TokenSource;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import java.lang.reflect.Field;
import org.apache.groovy.parser.antlr4.Antlr4ParserPlugin;
import org.apache.groovy.parser.antlr4.AstBuilder;
import org.apache.groovy.parser.antlr4.GroovyLexer;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.control.ParserPlugin;
import org.codehaus.groovy.control.ParserPluginFactory;
import org.codehaus.groovy.control.SourceUnit;
import org.codehaus.groovy.syntax.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Groovy's own parser, which can take minutes over a few lines. It reads its tokens through a
 * stream that checks the compile budget.
 */
final class MeteredParser extends ParserPluginFactory {
  private final Sandbox sandbox;
  private final Runnable checkBudget;

  MeteredParser(Sandbox sandbox, Runnable checkBudget) {
    this.sandbox = sandbox;
    this.checkBudget = checkBudget;
  }

  @Override
  public ParserPlugin createParserPlugin() {
    return new Antlr4ParserPlugin() {
      @Override
      public ModuleNode buildAST(SourceUnit source, ClassLoader loader, Reduction unused) {
        AstBuilder builder =
            new AstBuilder(source, false, false) {
              /**
               * Checks the budget at each node, because Groovy builds the body of a switch
               * expression's case anew for each value.
               */
              @Override
              public Object visit(groovyjarjarantlr4.v4.runtime.tree.ParseTree tree) {
                checkBudget.run();
                return super.visit(tree);
              }
            };
        Parser parser = parserOf(builder);
        parser.setInputStream(new MeteredTokens(parser.getInputStream().getTokenSource()));
        ModuleNode module = builder.buildAST();
        // Groovy walks the tree as soon as it has it.
        new ExpansionCheck(sandbox).check(module);
        return module;
      }
    };
  }

  private static Parser parserOf(AstBuilder builder) {
    try {
      Field field = AstBuilder.class.getDeclaredField("parser");
      field.setAccessible(true);
      return (Parser) field.get(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("engine-groovy needs Groovy 4 or 5", e);
    }
  }

  private final class MeteredTokens extends CommonTokenStream {
    private int counted;
    private int depth;
    private @Nullable RuleException tooDeep;

    MeteredTokens(TokenSource source) {
      super(source);
    }

    @Override
    public void consume() {
      checkBudget.run();
      for (; counted < size() && tooDeep == null; counted++) {
        count(get(counted));
      }
      // The parser retries after any failure, so the breach has to be thrown again.
      if (tooDeep != null) {
        throw tooDeep;
      }
      super.consume();
    }

    private void count(Token token) {
      // By name, because Groovy 4 and 5 number their tokens differently.
      switch (String.valueOf(GroovyLexer.VOCABULARY.getSymbolicName(token.getType()))) {
        case "LPAREN", "LBRACK", "SAFE_INDEX", "LBRACE" -> depth++;
        case "RPAREN", "RBRACK", "RBRACE" -> depth--;
        default -> {}
      }
      long max = sandbox.limit(Limit.NESTING_DEPTH);
      if (depth > max) {
        tooDeep =
            Limit.NESTING_DEPTH
                .exceeded(max)
                .at(token.getLine(), token.getCharPositionInLine() + 1);
      }
    }
  }
}
