package io.routebox.engine.js.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ParserTest {
  private static final PolicySandbox SANDBOX = new PolicySandbox(Policy.defaults());

  @AfterAll
  static void close() {
    SANDBOX.close();
  }

  private static String shapeOf(String source) {
    return new StatementParser(new Tokens(source, SANDBOX))
        .script().parts().stream().map(ParserTest::shapeOf).collect(joining(" ; "));
  }

  private static String shapeOf(Node node) {
    if (node.is(Node.Kind.Expression)) {
      return shapeOf(node.part(0));
    }
    String head = node.text().isEmpty() ? node.kind().name() : node.text();
    return node.parts().isEmpty()
        ? head
        : node.parts().stream()
            .map(ParserTest::shapeOf)
            .collect(joining(" ", "(" + head + " ", ")"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " -> ",
      quoteCharacter = '#',
      value = {
        "a - b - c * d -> (- (- a b) (* c d))",
        "a ** b ** c -> (** a (** b c))",
        "a = b += c -> (= a (+= b c))",
        "a || b && c | d == e -> (|| a (&& b (| c (== d e))))",
        "a ? b : c ? d : e -> (Conditional a b (Conditional c d e))",
        "!a.b++ -> (! (++ (Member a b)))",
        "new a.b(c).d -> (Member (New (Member a b) c) d)",
        "a / b / c -> (/ (/ a b) c)",
        "a(/b/g) -> (Call a (Regex b g))",
        "`a${b}c` -> (Template a b c)",
        "a => b -> (Arrow (Group a) (Block (Return b)))",
        "if (a) if (b) c; else d -> (If a (If b c d) Empty)",
        "for (a in b) c -> (in a b c)",
        "for each (var a in b) c -> (each (var a) b c)",
        "(function (a) a) -> (Group (Function (Group a) (Block (Return a))))"
      })
  void groupsAsTheLanguageDoes(String source, String shape) {
    assertThat(shapeOf(source)).isEqualTo(shape);
  }

  @Test
  void lineEndsAStatementOnlyWhereItCannotGoOn() {
    assertThat(shapeOf("a\n++b")).isEqualTo("a ; (++ b)");
    assertThat(shapeOf("a\n(b)\n.c")).isEqualTo("(Member (Call a b) c)");
    assertThat(shapeOf("return\na")).isEqualTo("(Return Empty) ; a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " -> ",
      quoteCharacter = '#',
      value = {
        "class A {} -> DENIED",
        "function* f() {} -> DENIED",
        "async function f() {} -> DENIED",
        "({get a() {}}) -> DENIED",
        "a`b` -> DENIED",
        "import('a') -> DENIED",
        "a b -> SYNTAX",
        "if (a -> SYNTAX",
        "try {} -> SYNTAX",
        "a. -> SYNTAX",
        "{ -> SYNTAX"
      })
  void refusesWhatIsAbsentOrMalformed(String source, RuleError.Kind kind) {
    assertThatThrownBy(() -> shapeOf(source))
        .isInstanceOfSatisfying(
            RuleException.class, e -> assertThat(e.error().kind()).isEqualTo(kind));
  }

  @Test
  void chainsMayBeLongerThanNestingIsDeep() {
    assertThat(shapeOf("a" + " || a".repeat(400))).startsWith("(|| (||");
    assertThatThrownBy(() -> shapeOf("a" + " || a".repeat(600)))
        .hasMessageContaining("limits.nestingDepth");
  }
}
