package io.routebox.engine.ruby.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jruby.ast.ArgsCatNode;
import org.jruby.ast.ArgsPushNode;
import org.jruby.ast.ArrayNode;
import org.jruby.ast.BackRefNode;
import org.jruby.ast.BignumNode;
import org.jruby.ast.DRegexpNode;
import org.jruby.ast.DStrNode;
import org.jruby.ast.DSymbolNode;
import org.jruby.ast.DotNode;
import org.jruby.ast.EvStrNode;
import org.jruby.ast.FalseNode;
import org.jruby.ast.FixnumNode;
import org.jruby.ast.FloatNode;
import org.jruby.ast.HashNode;
import org.jruby.ast.ListNode;
import org.jruby.ast.Match2CaptureNode;
import org.jruby.ast.Match2Node;
import org.jruby.ast.Match3Node;
import org.jruby.ast.NilNode;
import org.jruby.ast.Node;
import org.jruby.ast.NthRefNode;
import org.jruby.ast.RegexpNode;
import org.jruby.ast.SValueNode;
import org.jruby.ast.SplatNode;
import org.jruby.ast.StrNode;
import org.jruby.ast.SymbolNode;
import org.jruby.ast.TrueNode;
import org.jruby.ast.ZArrayNode;
import org.jruby.util.RegexpOptions;
import org.jspecify.annotations.Nullable;

/** Writes literals. Their text is written byte by byte, so none of it can be read as code. */
final class ValueWriter {
  private static final Pattern CAPTURE = Pattern.compile("\\(\\?<([a-z_]\\w*)>");

  private final ScriptWriter script;
  private final NameCheck names;

  ValueWriter(ScriptWriter script, NameCheck names) {
    this.script = script;
    this.names = names;
  }

  static String quoted(String text) {
    return quoted(text.getBytes(UTF_8));
  }

  private static String quoted(byte[] bytes) {
    StringBuilder out = new StringBuilder("\"");
    for (byte b : bytes) {
      if (b > 0 && Character.isLetterOrDigit(b)) {
        out.append((char) b);
      } else {
        out.append("\\x").append(HexFormat.of().toHexDigits(b));
      }
    }
    return out.append('"').toString();
  }

  @Nullable String write(Node node) {
    if (node instanceof NilNode) {
      return "nil";
    }
    if (node instanceof TrueNode || node instanceof FalseNode) {
      return Boolean.toString(node instanceof TrueNode);
    }
    if (node instanceof FixnumNode number) {
      return Long.toString(number.getValue());
    }
    if (node instanceof BignumNode number) {
      return "__sized(" + number.getValue() + ")";
    }
    if (node instanceof FloatNode number) {
      return Double.toString(number.getValue()).replace("Infinity", "1e999");
    }
    if (node instanceof StrNode text) {
      return quoted(text.getValue().bytes());
    }
    if (node instanceof SymbolNode symbol) {
      return ":" + quoted(symbol.getName().getBytes().bytes());
    }
    if (node instanceof DStrNode text) {
      return join(text);
    }
    if (node instanceof DSymbolNode text) {
      return join(text) + ".to_sym";
    }
    if (node instanceof EvStrNode part) {
      return "__join(" + script.link(part.getBody()) + ")";
    }
    if (node instanceof RegexpNode regex) {
      return regex(node, quoted(regex.getValue().bytes()), regex.getOptions());
    }
    if (node instanceof DRegexpNode regex) {
      return regex(node, join(regex), regex.getOptions());
    }
    if (node instanceof Match2Node match) {
      return match(match);
    }
    if (node instanceof Match3Node match) {
      return script.expression(match.getValueNode())
          + " =~ "
          + script.expression(match.getReceiverNode());
    }
    if (node instanceof NthRefNode group) {
      return "$" + group.getMatchNumber();
    }
    if (node instanceof BackRefNode part) {
      return "$" + part.getType();
    }
    if (node instanceof DotNode range) {
      return script.expression(range.getBeginNode())
          + (range.isExclusive() ? "..." : "..")
          + script.expression(range.getEndNode());
    }
    if (node instanceof ZArrayNode) {
      return "[]";
    }
    if (node instanceof SValueNode list) {
      return script.link(list.getValue());
    }
    if (node instanceof ArrayNode list) {
      return Stream.of(list.children())
          .map(script::expression)
          .collect(Collectors.joining(", ", "[", "]"));
    }
    if (node instanceof SplatNode || node instanceof ArgsCatNode || node instanceof ArgsPushNode) {
      return "__sized([" + script.calls().arguments(node) + "])";
    }
    return node instanceof HashNode hash ? "__sized({" + pairs(hash) + "})" : null;
  }

  /**
   * A plain string literal as a symbol, for a view, which takes either. Copying a string literal
   * writes to it, so threads would contend.
   */
  Optional<String> asSymbol(Node node) {
    return node instanceof StrNode text && text.getValue().toString().matches("[\\w.-]+")
        ? Optional.of(":" + quoted(text.getValue().bytes()))
        : Optional.empty();
  }

  String pairs(HashNode hash) {
    return hash.getPairs().stream()
        .map(
            pair -> {
              String value = script.expression(pair.getValue());
              if (pair.getKey() == null) {
                return "**__key(" + value + ")";
              }
              String key = script.expression(pair.getKey());
              return (pair.getKey() instanceof SymbolNode symbol
                      ? write(symbol)
                      : "__key(" + key + ")")
                  + " => "
                  + value;
            })
        .collect(Collectors.joining(", "));
  }

  private String join(ListNode text) {
    return Stream.of(text.children())
        .peek(names::syntax)
        .map(part -> script.expression(part instanceof EvStrNode code ? code.getBody() : part))
        .collect(Collectors.joining(", ", "__join(", ")"));
  }

  private String regex(Node node, String pattern, RegexpOptions options) {
    names.ability(node, "Script.regex");
    if (options.isEncodingNone()
        || (options.isFixed()
            && options.getKCode() != org.jruby.util.KCode.UTF8
            && options.getKCode() != org.jruby.util.KCode.NONE)) {
      names.deny(node, "a pattern with the flag n, e or s");
    }
    return "__regex(" + pattern + ", " + options.toJoniOptions() + ")";
  }

  /** A literal on the left of {@code =~} also assigns its named groups. */
  private String match(Match2Node match) {
    String test =
        script.expression(match.getReceiverNode())
            + " =~ "
            + script.expression(match.getValueNode());
    if (!(match instanceof Match2CaptureNode)
        || !(match.getReceiverNode() instanceof RegexpNode regex)) {
      return test;
    }
    StringBuilder out = new StringBuilder("found = (" + test + "); ");
    CAPTURE
        .matcher(regex.getValue().toString())
        .results()
        .forEach(
            group ->
                out.append(
                    script.variables().local(group.group(1))
                        + " = $~ && $~["
                        + quoted(group.group(1))
                        + "]; "));
    return out + "found";
  }
}
