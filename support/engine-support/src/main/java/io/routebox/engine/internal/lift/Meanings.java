package io.routebox.engine.internal.lift;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Findings;
import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.derived.Times;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.source.TextResource;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table of meanings: the term for each operator and member of one language, as far as one
 * policy allows it. It is read from {@code meanings.txt}.
 */
public final class Meanings {
  private static final Pattern TOKEN = Pattern.compile("'[^']*'|#?-?\\w+|[(),]");

  private static final Pattern LOOK_UP =
      Pattern.compile(
          "(\\.?\\[]|\\.(get|containsKey|hasOwnProperty|key\\?|has_key\\?|dig|fetch))/2|\\.(getOrDefault|fetch)/3");

  /** The owners of members that a part of the call may have by itself. */
  private static final Pattern COMMON =
      Pattern.compile(
          "(.*\\.)?(Object|Map|Kernel|Hash|Enumerable|Comparable|String|CharSequence|Integer|Number|Array|List|Collection)(\\.prototype)?[.#][^.]*");

  /**
   * One line of the table.
   *
   * @param term its placeholders are the operands
   * @param needs the names of the members that the code may use
   */
  public record Meaning(String name, int operands, Term term, List<String> needs) {}

  private final Sandbox sandbox;
  private final String language;
  private final Dialect dialect;
  private final Map<String, Term> table = new HashMap<>();
  private final Set<String> denied = new HashSet<>();

  public Meanings(Sandbox sandbox, String language, Dialect dialect) {
    this.sandbox = sandbox;
    this.language = language;
    this.dialect = dialect;
    // Fixes the default zone now, before the engine takes its own copy.
    requireNonNull(Times.HOME);
    for (String section : List.of(language, Sandbox.VIEWS)) {
      sandbox.catalog(section).stream()
          .filter(entry -> !sandbox.allowed(section).containsKey(entry))
          .forEach(
              entry ->
                  denied.add(
                      entry.substring(
                          Math.max(entry.lastIndexOf('.'), entry.lastIndexOf('#')) + 1)));
    }
    for (Meaning meaning : of(dialect)) {
      if (Collections.disjoint(denied, meaning.needs())
          && (meaning.term().op() != Op.METHOD || sandbox.explains())) {
        table.put(
            meaning.name() + "/" + meaning.operands(),
            sandbox.timeZone().map(zone -> inZone(meaning.term(), zone)).orElse(meaning.term()));
      }
    }
  }

  /** Gives each time that names no zone the policy's. */
  private static Term inZone(Term term, ZoneId zone) {
    if (term.operands().isEmpty()) {
      return term;
    }
    List<Term> operands = new ArrayList<>();
    term.operands().forEach(operand -> operands.add(inZone(operand, zone)));
    if (term.op() == Op.TIME && operands.size() == 2) {
      operands.add(Term.of(Op.ZONE, List.of(Term.constant(zone.getId()), Term.constant(true))));
    }
    return Term.of(term.op(), operands);
  }

  /** The whole table for a language. */
  public static List<Meaning> of(Dialect dialect) {
    String letter = dialect.name().substring(0, 1);
    return TextResource.read(Meanings.class, "meanings.txt")
        .lines()
        .map(line -> line.split(" {2,}", -1))
        .filter(cells -> !cells[0].startsWith("#") && cells[0].contains(letter))
        .flatMap(cells -> meaningsIn(cells, dialect))
        .toList();
  }

  private static Stream<Meaning> meaningsIn(String[] cells, Dialect dialect) {
    Term term =
        parse(
            new ArrayDeque<>(TOKEN.matcher(cells[3]).results().map(MatchResult::group).toList()),
            dialect);
    List<String> names = List.of(cells[1].split(", ", -1));
    List<String> needs =
        new ArrayList<>(cells.length > 4 ? List.of(cells[4].split(" ", -1)) : List.of());
    names.forEach(name -> needs.add(IrNode.memberOf(name)));
    return names.stream().map(name -> new Meaning(name, Integer.parseInt(cells[2]), term, needs));
  }

  private static Term parse(Deque<String> tokens, Dialect dialect) {
    String token = tokens.pop();
    if (token.startsWith("#")) {
      return Term.placeholder(Integer.parseInt(token.substring(1)));
    }
    if (token.equals("DECLINED")) {
      return Term.constant(Values.Special.DECLINED);
    }
    if (!Character.isUpperCase(token.charAt(0))) {
      Object value =
          switch (token) {
            case "null" -> null;
            case "true", "false" -> Boolean.valueOf(token);
            default ->
                token.startsWith("'")
                    ? token.substring(1, token.length() - 1)
                    : Integer.valueOf(token);
          };
      return Term.constant(dialect.of(value));
    }
    List<Term> operands = new ArrayList<>();
    if ("(".equals(tokens.peek())) {
      while (!tokens.pop().equals(")")) {
        operands.add(parse(tokens, dialect));
      }
    }
    return Term.of(Op.valueOf(token), operands);
  }

  boolean explains() {
    return sandbox.explains();
  }

  Dialect dialect() {
    return dialect;
  }

  /**
   * Whether the policy turns terms off, or has limits so low that values within a term's domain
   * could pass them.
   */
  boolean isOff() {
    return !sandbox.derivedReads()
        || sandbox.limit(Limit.STRING_LENGTH) < 4096
        || sandbox.limit(Limit.COLLECTION_SIZE) < 1024;
  }

  /** The term of an operation, whose placeholders are its operands. */
  @Nullable Term of(IrNode operation) {
    Term known = of(operation.name, operation.parts.size());
    return known != null || operation.parts.size() != 1 || !operation.name.matches("[.:]\\p{L}\\w*")
        ? known
        : ofAccessor(operation);
  }

  @Nullable Term of(String name, int operands) {
    return table.get(name + "/" + operands);
  }

  /** Whether a variable of a declared type can be deferred. */
  boolean canCast(String cast) {
    Term meaning = of(cast, 1);
    return cast.isEmpty() || (meaning != null && meaning.op().cardinality() != Op.Cardinality.FEW);
  }

  /** The place of the key among the operands of a look-up that changes no map, or -1. */
  int keyOfLookUp(IrNode operation) {
    String form = operation.name + "/" + operation.parts.size();
    return dialect == Dialect.JAVASCRIPT && form.equals("in/2")
        ? 0
        : LOOK_UP.matcher(form).matches() ? 1 : -1;
  }

  /**
   * A name that the call's maps and objects do not have by themselves reads a key or an accessor.
   */
  private @Nullable Term ofAccessor(IrNode operation) {
    String written = operation.member();
    String name =
        dialect == Dialect.RUBY
            ? Pattern.compile("_(\\p{Alnum})")
                .matcher(written)
                .replaceAll(part -> part.group(1).toUpperCase(Locale.ROOT))
            : written;
    boolean isGetter = Findings.isGetter(name);
    if (name.matches("(get)?([cC]lass|[mM]etaClass)|toString|valueOf|toJSON|hashCode")
        || Stream.of(name, written)
            .flatMap(one -> sandbox.entriesNamed(language, one).stream())
            .anyMatch(COMMON.asMatchPredicate())
        || (dialect != Dialect.RUBY && isGetter != operation.name.startsWith("."))
        || (isGetter && !name.equals(written) && name.startsWith("is"))) {
      return null;
    }
    String rest = name.replaceFirst("^(get|is)", "");
    String key =
        isGetter && name.equals(written)
            ? Character.toLowerCase(rest.charAt(0)) + rest.substring(1)
            : written;
    List<Term> operands = new ArrayList<>(List.of(Term.placeholder(0), Term.constant(name)));
    if (!key.equals(name)) {
      operands.add(Term.constant(key));
    }
    return Term.of(isGetter ? Op.GETTER : Op.PROPERTY, operands);
  }

  /** Whether an operation reads the clock or a random number, whatever its receiver is. */
  boolean isNondeterministic(IrNode operation) {
    List<String> entries = sandbox.entriesNamed(language, operation.member());
    return !entries.isEmpty()
        && entries.stream()
            .allMatch(
                entry ->
                    sandbox
                        .allowed(language)
                        .getOrDefault(entry, "")
                        .matches(".*Script\\.(clock|random).*"));
  }
}
