package io.routebox.policy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * All that any policy can allow in one section, read from {@code META-INF/routebox/SECTION.allow}.
 * What is not in a catalog cannot be allowed.
 *
 * <p>A line is an entry, then the words of its price if it has one, then {@code optional} if the
 * default policy leaves it out. Lines that start with {@code #} are comments. {@code include NAME
 * SPELLING} takes in another file's entries, to which later lines may add; the spelling says how to
 * write its {@code Class#member}.
 *
 * <p>A Java method has a line for each signature, as in {@code List#add(int,Object) scan}. A policy
 * names the entry, which is all of them, and an engine gets them joined: {@code (Object) ;
 * (int,Object) scan}.
 */
record Catalog(Map<String, Catalog.Entry> entries) {
  /**
   * {@code prices} has the words for each signature, and under an empty one those of a line without
   * any.
   */
  record Entry(String name, SortedMap<String, String> prices, boolean optional, String origin) {
    String cost() {
      StringJoiner all = new StringJoiner(" ; ");
      prices.forEach((signature, words) -> all.add((signature + " " + words).strip()));
      return all.toString();
    }
  }

  /** By name and text, since which file a name finds depends on the thread's class loader. */
  private static final Map<List<String>, Catalog> PARSED = new ConcurrentHashMap<>();

  static Optional<Catalog> find(String section) {
    String file = section + ".allow";
    if (!section.matches("(?!java$)[a-z][a-z0-9-]*")) {
      return Optional.empty();
    }
    return read(file);
  }

  private static Optional<Catalog> read(String file) {
    return Resources.read("META-INF/routebox/" + file)
        .map(
            text -> {
              List<String> key = List.of(file, text);
              Catalog known = PARSED.get(key);
              if (known == null) {
                known = parse(file, text);
                PARSED.put(key, known);
              }
              return known;
            });
  }

  /** The entries by the part of their name after the type. Syntax is no member. */
  Map<String, List<String>> byMember() {
    return entries.keySet().stream()
        .filter(name -> !name.startsWith("syntax."))
        .collect(
            Collectors.groupingBy(
                name -> name.substring(Math.max(name.lastIndexOf('.'), name.indexOf('#')) + 1)));
  }

  private static Catalog parse(String file, String text) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      if (line.isBlank() || line.startsWith("#")) {
        continue;
      }
      List<String> words = new ArrayList<>();
      for (StringTokenizer tokens = new StringTokenizer(line); tokens.hasMoreTokens(); ) {
        words.add(tokens.nextToken());
      }
      if (words.get(0).equals("include")) {
        include(words.get(1) + ".allow", words.get(2), entries);
        continue;
      }
      boolean optional = words.remove("optional");
      int bracket = words.get(0).indexOf('(');
      String name = bracket < 0 ? words.get(0) : words.get(0).substring(0, bracket);
      String price = String.join(" ", words.subList(1, words.size()));
      Entry before = price.equals("inherited") ? null : entries.get(name);
      SortedMap<String, String> prices =
          before == null ? new TreeMap<>() : new TreeMap<>(before.prices());
      prices.put(words.get(0).substring(name.length()), price);
      entries.put(
          name,
          new Entry(
              name, prices, optional, before == null ? file + ":" + number : before.origin()));
    }
    return new Catalog(Collections.unmodifiableMap(entries));
  }

  private static void include(String file, String spelling, Map<String, Entry> into) {
    for (Entry entry : read(file).orElseThrow().entries().values()) {
      String name = entry.name();
      int mark = name.indexOf('#');
      if (mark >= 0) {
        String type = name.substring(0, mark);
        name =
            spelling
                .replace("{Class}", type)
                .replace(
                    "{Kind}",
                    type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1))
                .replace("{member}", name.substring(mark + 1));
      }
      into.put(name, new Entry(name, entry.prices(), entry.optional(), entry.origin()));
    }
  }

  /** The entry of a name or, if there is none and the name ends in {@code *}, those it starts. */
  List<Entry> select(String name) {
    Entry exact = entries.get(name);
    if (exact != null) {
      return List.of(exact);
    }
    if (!name.endsWith("*")) {
      return List.of();
    }
    String prefix = name.substring(0, name.length() - 1);
    return entries.values().stream().filter(entry -> entry.name().startsWith(prefix)).toList();
  }
}
