package io.routebox.cli.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.routebox.engine.Findings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Writes what editors need to know the objects that scripts see, from one list of their types. */
public final class EditorFiles {
  /** A parameter or a result. {@code optional} is whether it may be left out, or be null. */
  private record Typed(String name, String type, boolean optional) {
    static Typed of(String name, String type) {
      return new Typed(name, type.replace("?", ""), type.endsWith("?"));
    }
  }

  private record Member(String name, List<Typed> parameters, Typed result) {
    /** A getter without parameters reads as a property too. */
    Optional<String> property() {
      return parameters.isEmpty() && Findings.isGetter(name)
          ? Optional.of(name.replaceFirst("^(get|is)", ""))
              .map(rest -> Character.toLowerCase(rest.charAt(0)) + rest.substring(1))
          : Optional.empty();
    }
  }

  private static final List<Typed> GLOBALS =
      List.of(
          Typed.of("invokers", "invokers"),
          Typed.of("invocation", "Invocation"),
          Typed.of("context", "RpcContext"),
          Typed.of("url", "URL"),
          Typed.of("routing", "Routing"));

  /** Each type in TypeScript, Groovy and RBS. */
  private static final Map<String, List<String>> TYPES =
      Map.of(
          "text",
          List.of("string", "java.lang.String", "String"),
          "int",
          List.of("number", "java.lang.Integer", "Integer"),
          "number",
          List.of("number", "java.lang.Number", "Numeric"),
          "boolean",
          List.of("boolean", "boolean", "bool"),
          "any",
          List.of("any", "java.lang.Object", "untyped"),
          "map",
          List.of("any", "java.util.Map", "Hash[String, untyped]"),
          "list",
          List.of("List<any>", "java.util.List", "Array[untyped]"),
          "invokers",
          List.of("Invoker[]", "java.util.List<org.apache.dubbo.rpc.Invoker>", "Array[Invoker]"));

  /** A GDSL can only describe members of classes that exist, so Dubbo's stand for the views. */
  private static final Map<String, String> CLASSES =
      Map.of(
          "Invoker",
          "org.apache.dubbo.rpc.Invoker",
          "URL",
          "org.apache.dubbo.common.URL",
          "Invocation",
          "org.apache.dubbo.rpc.Invocation",
          "RpcContext",
          "org.apache.dubbo.rpc.RpcContext",
          "Routing",
          "groovy.lang.GroovyObject");

  private static final String NOTE =
      "What Routebox's scripts see. `routebox init --editors` writes this file anew.\n";

  private final Map<String, List<Member>> owners = new LinkedHashMap<>();

  /** Takes the text of {@code members.txt}. */
  public EditorFiles(String members) {
    members
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split("  ", -1))
        .forEach(
            cells ->
                owners
                    .computeIfAbsent(cells[0], unused -> new ArrayList<>())
                    .add(
                        new Member(
                            cells[1],
                            Stream.of(cells[2].split(" ", -1))
                                .filter(word -> word.contains(":"))
                                .map(word -> word.split(":", -1))
                                .map(pair -> Typed.of(pair[0], pair[1]))
                                .toList(),
                            Typed.of("", cells[3]))));
  }

  private static String typeOf(Typed value, int language) {
    return TYPES.containsKey(value.type())
        ? TYPES.get(value.type()).get(language)
        : language == 1 ? requireNonNull(CLASSES.get(value.type())) : value.type();
  }

  public String typeScript() {
    StringBuilder out =
        new StringBuilder(
            "// "
                + NOTE
                + "\ndeclare namespace Routebox {\n  type List<T> = T[] & { size(): number; get(index: number): T };\n");
    owners.forEach(
        (owner, members) -> {
          out.append("\n  interface " + owner + " {\n");
          for (Member member : members) {
            String result =
                typeOf(member.result(), 0) + (member.result().optional() ? " | null" : "");
            out.append(
                member.parameters().stream()
                    .map(one -> one.name() + (one.optional() ? "?: " : ": ") + typeOf(one, 0))
                    .collect(joining(", ", "    " + member.name() + "(", "): " + result + ";\n")));
            member
                .property()
                .ifPresent(name -> out.append("    readonly " + name + ": " + result + ";\n"));
          }
          out.append("  }\n");
        });
    out.append("}\n\n");
    GLOBALS.forEach(
        one ->
            out.append(
                "declare const "
                    + one.name()
                    + ": Routebox."
                    + (one.type().equals("invokers") ? "List<Routebox.Invoker>" : one.type())
                    + ";\n"));
    return out
        + "declare const RpcContext: Routebox.RpcContext;\ndeclare function print(...values: any[]): void;\n\n// Java's library, without types. `routebox policy show` lists its members.\ndeclare const java: any;\ndeclare const Java: any;\n";
  }

  public String gdsl() {
    StringBuilder out =
        new StringBuilder("// " + NOTE + "\ncontributor(context(scope: scriptScope())) {\n");
    GLOBALS.forEach(
        one ->
            out.append("  property name: '" + one.name() + "', type: '" + typeOf(one, 1) + "'\n"));
    out.append("}\n");
    owners.forEach(
        (owner, members) -> {
          out.append("\ncontributor(context(ctype: '" + CLASSES.get(owner) + "')) {\n");
          for (Member member : members) {
            for (int count =
                    (int) member.parameters().stream().filter(one -> !one.optional()).count();
                count <= member.parameters().size();
                count++) {
              out.append(
                  "  method name: '"
                      + member.name()
                      + "', type: '"
                      + typeOf(member.result(), 1)
                      + "'"
                      + (count == 0
                          ? ""
                          : member.parameters().stream()
                              .limit(count)
                              .map(one -> one.name() + ": '" + typeOf(one, 1) + "'")
                              .collect(joining(", ", ", params: [", "]")))
                      + "\n");
            }
            member
                .property()
                .ifPresent(
                    name ->
                        out.append(
                            "  property name: '"
                                + name
                                + "', type: '"
                                + typeOf(member.result(), 1)
                                + "'\n"));
          }
          out.append("}\n");
        });
    return out.toString();
  }

  public String rbs() {
    StringBuilder out = new StringBuilder("# " + NOTE + "\nmodule Routebox\n");
    owners.forEach(
        (owner, members) -> {
          out.append("  class " + owner + "\n");
          Map<String, Set<String>> overloads = new LinkedHashMap<>();
          for (Member member : members) {
            String signature =
                member.parameters().stream()
                    .map(one -> (one.optional() ? "?" : "") + typeOf(one, 2) + " " + one.name())
                    .collect(
                        joining(
                            ", ",
                            "(",
                            ") -> "
                                + typeOf(member.result(), 2)
                                + (member.result().optional() ? "?" : "")));
            Stream.concat(
                    Stream.of(member.name(), snake(member.name())),
                    member.property().stream()
                        .map(name -> snake(name) + (member.name().startsWith("is") ? "?" : "")))
                .forEach(
                    name ->
                        overloads
                            .computeIfAbsent(name, unused -> new LinkedHashSet<>())
                            .add(signature));
          }
          overloads.forEach(
              (name, signatures) ->
                  out.append("    def " + name + ": " + String.join(" | ", signatures) + "\n"));
          out.append("  end\n");
        });
    out.append("end\n\nclass Object\n");
    GLOBALS.forEach(
        one ->
            out.append(
                "  def "
                    + one.name()
                    + ": () -> "
                    + (one.type().equals("invokers")
                        ? "Array[Routebox::Invoker]"
                        : "Routebox::" + one.type())
                    + "\n"));
    return out + "end\n";
  }

  private static String snake(String name) {
    return name.replaceAll("\\p{Lu}", "_$0").toLowerCase(Locale.ROOT);
  }
}
