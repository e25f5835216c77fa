package io.routebox.audits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Generates whole programs from a language's {@code programs-*.txt}. There, {@code == name} starts
 * a symbol, and each line after it is one way to write it:
 *
 * <ul>
 *   <li>{@code «name»} stands for a symbol, and {@code «^name»} for one inside a helper;
 *   <li>{@code §} is a number that no other line has, and {@code ¶} a line break;
 *   <li>{@code 3× } makes a line that much likelier, and {@code main: } keeps it out of helpers, so
 *       that none calls itself.
 * </ul>
 */
final class Grammar {
  private static final Pattern SYMBOL = Pattern.compile("«(\\^?)([\\w ]+)»");
  private static final Pattern LINE = Pattern.compile("(?:(\\d+)× )?(main: )?(.*)");
  private static final int MIN_DEPTH = 7;

  private record Form(String text, boolean mainOnly) {}

  private final Map<String, List<Form>> symbols = new TreeMap<>();
  private final Map<String, List<Form>> swarm = new HashMap<>();

  /** The least depth in which each symbol can be written. */
  private final Map<String, Integer> heights = new HashMap<>();

  private int serial;

  Grammar(String language) {
    List<Form> forms = new ArrayList<>();
    for (String line : read("programs-" + language + ".txt").lines().toList()) {
      Matcher parts = LINE.matcher(line);
      if (line.startsWith("== ")) {
        forms = symbols.computeIfAbsent(line.substring(3), unused -> new ArrayList<>());
      } else if (!line.isBlank() && !line.startsWith("-- ") && parts.matches()) {
        forms.addAll(
            Collections.nCopies(
                parts.group(1) == null ? 1 : Integer.parseInt(parts.group(1)),
                new Form(parts.group(3), parts.group(2) != null)));
      }
    }
    for (int pass = 0; pass < symbols.size(); pass++) {
      symbols.forEach(
          (name, all) ->
              heights.put(name, 1 + all.stream().mapToInt(this::heightOf).min().orElseThrow()));
    }
  }

  private static String read(String name) {
    try (InputStream in = requireNonNull(Grammar.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int heightOf(Form form) {
    return SYMBOL
        .matcher(form.text())
        .results()
        .mapToInt(symbol -> heights.getOrDefault(symbol.group(2), 1000))
        .max()
        .orElse(0);
  }

  String program(Random random) {
    serial = 0;
    // Swarm testing: each program does without some forms, so that it has more of the others.
    double share = random.nextDouble();
    symbols.forEach(
        (name, all) -> {
          List<Form> distinct = all.stream().distinct().toList();
          Set<Form> dropped =
              distinct.stream().filter(form -> random.nextDouble() < share * 0.9).collect(toSet());
          Form lowest =
              Collections.min(
                  distinct, Comparator.comparing(Form::mainOnly).thenComparingInt(this::heightOf));
          swarm.put(
              name,
              all.stream().filter(form -> form.equals(lowest) || !dropped.contains(form)).toList());
        });
    return write("program", MIN_DEPTH + random.nextInt(3), false, random).replace("¶", "\n");
  }

  private String write(String name, int depth, boolean inHelper, Random random) {
    int room = Math.max(depth, requireNonNull(heights.get(name), name));
    List<Form> forms =
        requireNonNull(swarm.get(name)).stream()
            .filter(form -> heightOf(form) < room && !(inHelper && form.mainOnly()))
            .toList();
    String text =
        forms.get(random.nextInt(forms.size())).text().replace("§", Integer.toString(++serial));
    return SYMBOL
        .matcher(text)
        .replaceAll(
            symbol ->
                Matcher.quoteReplacement(
                    write(
                        symbol.group(2),
                        room - 1,
                        inHelper || !symbol.group(1).isEmpty(),
                        random)));
  }
}
