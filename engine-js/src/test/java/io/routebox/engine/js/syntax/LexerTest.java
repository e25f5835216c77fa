package io.routebox.engine.js.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.RuleException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class LexerTest {
  private static List<Token> tokensOf(String source) {
    Lexer lexer = new Lexer(source);
    return Stream.generate(lexer::next).takeWhile(token -> token.type() != Token.Type.END).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " -> ",
      quoteCharacter = '#',
      value = {
        "a>>>=b>>c -> a >>>= b >> c",
        "a?.b?.5:1 -> a ?. b ? .5 : 1",
        "a+++b -> a ++ + b",
        "x=>{...y} -> x => { ... y }",
        "a??=b**=c -> a ??= b **= c",
        "0x1F+1e-3+1_0n -> 0x1F + 1e-3 + 1_0n",
        "1..a -> 1. . a",
        "$名_1/*c*/b//d -> $名_1 b"
      })
  void takesTheLongestToken(String source, String expected) {
    assertThat(tokensOf(source).stream().map(Token::text).collect(joining(" ")))
        .isEqualTo(expected);
  }

  @Test
  void stringIsItsValue() {
    assertThat(tokensOf("'\\x41\\u0042\\u{1F600}\\101\\n\\q\\\nz\"'"))
        .extracting(Token::text)
        .containsExactly("AB\uD83D\uDE00A\nqz\"");
  }

  @Test
  void knowsWhereALineEnded() {
    assertThat(tokensOf("a b\nc /*\n*/ d /* */ e // x\u2028f"))
        .extracting(Token::afterNewline)
        .containsExactly(false, false, true, true, false, true);
  }

  @Test
  void readsFullWidthMarksOnlyOutsideStrings() {
    Lexer lexer = new Lexer("'（' （");
    assertThat(List.of(lexer.next().text(), lexer.next().text())).containsExactly("（", "(");
    assertThat(lexer.firstFullWidth()).isEqualTo(4);
  }

  @Test
  void slashInAClassDoesNotEndARegularExpression() {
    Lexer lexer = new Lexer("/[/]\\//gi;");
    assertThat(lexer.regex(lexer.next())).containsExactly("[/]\\/", "gi");
    assertThat(lexer.next().text()).isEqualTo(";");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " -> ",
      quoteCharacter = '`',
      value = {
        "a 'b -> 3 -> string is never closed",
        "a /* b -> 3 -> comment is never closed",
        "1a -> 1 -> malformed number",
        "'\\u12' -> 2 -> malformed escape",
        "a @ -> 3 -> unexpected character"
      })
  void errorHasItsPlace(String source, int column, String message) {
    assertThatThrownBy(() -> tokensOf(source))
        .isInstanceOfSatisfying(
            RuleException.class, e -> assertThat(e.error().column()).isEqualTo(column))
        .hasMessageContaining(message);
  }
}
