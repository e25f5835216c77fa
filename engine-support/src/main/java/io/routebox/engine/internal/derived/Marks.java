package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;

import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.internal.derived.Values.Members;
import io.routebox.engine.internal.derived.Values.Moment;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Works out, during one run, the reads and terms that its result rests on.
 *
 * <p>A script always computes its own values. It only says where the code of each {@link Site}
 * begins and ends. The reads that are made in between are left out of the run's keys, and the
 * site's term stands in for them. Every other read is a key. So are those of a site whose term
 * declines, and all reads of a run whose marks are out of order, as they are after an exception.
 * More keys only make a result fit fewer calls.
 */
public final class Marks implements Read.Source {
  /** What a script says. A mark's code has one of these, and the number of a site or a hole. */
  public enum Kind {
    /** A site without holes or reads of its own comes next. */
    NOTE,
    OPEN,
    /** The script's own code runs next, up to the {@link #HOLE} that has its value. */
    PAUSE,
    HOLE,
    CLOSE;

    private static final List<Kind> ALL = List.of(values());

    public int code(int number) {
      return number * ALL.size() + ALL.indexOf(this);
    }

    public static Kind of(int code) {
      return ALL.get(Math.floorMod(code, ALL.size()));
    }
  }

  /** A site in a loop gets this many terms. Beyond them, its reads are the cheaper keys. */
  private static final int MAX_TERMS_OF_A_SITE = 16;

  private static final int MAX_ITEMS_TAKEN_IN = 50_000;

  /** {@link Run#random} reads the seed for each of this many draws, and once for all the rest. */
  private static final int OWN_DRAWS = 8;

  /** What has happened at a site. */
  private static final class Visits {
    final int number;
    final Site site;
    final Object[] holes;
    final Set<Read> reads = new LinkedHashSet<>();
    Object turn = DECLINED;
    int draws;
    boolean paused;
    int terms;
    @Nullable Term term;
    Object @Nullable [] lastHoles;

    /** The reads that the term stood for the last time. */
    Set<Read> covered = Set.of();

    int lastEscaped;

    Visits(int number, Site site) {
      this.number = number;
      this.site = site;
      this.holes = new Object[site.holes().size()];
    }
  }

  private final Read.Source source;
  private final Map<Read, Object> seen = new LinkedHashMap<>();
  private final Set<Object> keys = new LinkedHashSet<>();
  private final Map<Integer, Visits> visits = new HashMap<>();
  private final Deque<Visits> open = new ArrayDeque<>();

  /** The variables whose object the script's own code has had, and may have changed. */
  private final Set<Integer> escaped = new HashSet<>();

  private int draws;
  private int itemsTakenIn;
  private boolean lost;

  public Marks(Read.Source source) {
    this.source = source;
  }

  /** Where a run's marks go, if anyone wants them. */
  public static @Nullable Marks of(Run run) {
    return run.source() instanceof Marks marks ? marks : null;
  }

  @Override
  public Object answer(Read read) {
    Object answer = source.answer(read);
    Visits site = open.peek();
    boolean drawn = read.kind() == Read.Kind.RANDOM;
    if (site == null || site.paused || (drawn && (site.draws++ > 0 || draws >= OWN_DRAWS))) {
      keys.add(read);
    } else {
      site.reads.add(read);
      site.turn = drawn ? (Object) draws : site.turn;
    }
    draws += drawn ? 1 : 0;
    if (read.kind() != Read.Kind.AVAILABLE) {
      seen.put(read, answer);
    }
    return answer;
  }

  /**
   * Takes a mark of the script's.
   *
   * @param plain turns one of the script's values into a term's, without running any of its code
   */
  public <T extends @Nullable Object> void mark(
      List<Site> sites, int code, List<T> values, Function<T, Object> plain) {
    if (lost) {
      return;
    }
    Kind kind = Kind.of(code);
    int number = code / Kind.ALL.size();
    Visits top = open.peek();
    if (kind == Kind.NOTE || kind == Kind.OPEN) {
      if (code < 0 || number >= sites.size() || (top != null && !top.paused)) {
        lose();
        return;
      }
      Visits site = visits.computeIfAbsent(number, unused -> new Visits(number, sites.get(number)));
      if (open.contains(site) || values.size() > site.holes.length) {
        lose();
        return;
      }
      site.reads.clear();
      site.turn = DECLINED;
      site.draws = 0;
      Arrays.setAll(
          site.holes, i -> i < values.size() ? takeIn(plain.apply(values.get(i))) : DECLINED);
      if (kind == Kind.NOTE) {
        close(site);
      } else {
        open.push(site);
      }
    } else if (top != null
        && kind == Kind.HOLE
        && top.site.holes().contains(number)
        && values.size() == 1) {
      top.paused = false;
      top.holes[top.site.holes().indexOf(number)] = takeIn(plain.apply(values.get(0)));
    } else if (top == null || top.paused || kind == Kind.HOLE || top.number != number) {
      lose();
    } else if (kind == Kind.PAUSE) {
      pause(top);
    } else {
      close(open.pop());
    }
    if (itemsTakenIn > MAX_ITEMS_TAKEN_IN) {
      lose();
    }
  }

  private Object takeIn(Object value) {
    itemsTakenIn += value instanceof Members members ? members.items().size() : 0;
    return value;
  }

  /** The code that runs next may change the values that the site has already. */
  private static void pause(Visits site) {
    site.paused = true;
    for (int i = 0; i < site.holes.length; i++) {
      Dialect dialect = site.site.term().dialect();
      if (site.holes[i] instanceof Members
          || (site.holes[i] instanceof Moment && dialect == Dialect.JAVASCRIPT)
          || (site.holes[i] instanceof String && dialect == Dialect.RUBY)) {
        site.holes[i] = DECLINED;
      }
    }
  }

  private void close(Visits visit) {
    if (visit.draws == 0
        && visit.lastEscaped == escaped.size()
        && Arrays.equals(visit.holes, visit.lastHoles)) {
      // Values that decline look alike, and may have led to other reads.
      keepUncovered(visit);
      return;
    }
    Site site = visit.site;
    Term term = bind(visit);
    if (site.declares() && visit.term != null && !visit.term.equals(term)) {
      lose();
      return;
    }
    visit.term = term;
    visit.lastHoles = visit.holes.clone();
    visit.lastEscaped = escaped.size();

    Set<Read> covered = new HashSet<>();
    Object value =
        term.evaluate(
            read -> {
              covered.add(read);
              return seen.getOrDefault(read, DECLINED);
            });
    Term key = keyOf(site, term);
    boolean isKey =
        key.op() == Op.CONSTANT
            || keys.contains(key)
            || (visit.terms++ < MAX_TERMS_OF_A_SITE && keys.add(key));
    // Two moments that are equal may be in different zones.
    boolean tellsAll = value != DECLINED && !(value instanceof Moment);
    if (isKey && tellsAll && site.locals().stream().noneMatch(this::mayHaveChanged)) {
      visit.covered = covered;
      keepUncovered(visit);
      escaped.addAll(site.declares() ? Set.of() : site.aliases());
      return;
    }
    visit.covered = Set.of();
    keepUncovered(visit);
    for (int local : site.locals()) {
      Visits declaration = visits.get(local);
      if (declaration == null || declaration.term == null) {
        lose();
        return;
      }
      if (declaration.term.op() != Op.CONSTANT) {
        keys.add(declaration.term);
      }
      escaped.add(local);
      escaped.addAll(declaration.site.aliases());
    }
    if (site.declares()) {
      escaped.add(visit.number);
    }
  }

  private void keepUncovered(Visits visit) {
    for (Read read : visit.reads) {
      if (!visit.covered.contains(read)) {
        keys.add(read);
      }
    }
  }

  /** All that a declaration rests on is that it does not fail. */
  private static Term keyOf(Site site, Term term) {
    return site.declares() ? Term.of(Op.VALID, term.dialect(), List.of(term)) : term;
  }

  private boolean mayHaveChanged(int local) {
    Visits declaration = visits.get(local);
    if (declaration == null || declaration.term == null) {
      return true;
    }
    Object value = declaration.term.evaluate(read -> seen.getOrDefault(read, DECLINED));
    // The call's own lists and maps are read-only, in every call that gives the same keys.
    boolean fixed = value instanceof Values.Part && keys.contains(declaration.term);
    return !fixed
        && (escaped.contains(local) || !Collections.disjoint(escaped, declaration.site.aliases()));
  }

  private Term bind(Visits visit) {
    return visit
        .site
        .term()
        .with(
            leaf -> {
              Visits local = leaf.op() == Op.LOCAL ? visits.get((Integer) leaf.constant()) : null;
              if (local != null && local.term != null) {
                return local.term;
              }
              Object value =
                  leaf.op() == Op.HOLE
                      ? visit.holes[visit.site.holes().indexOf((Integer) leaf.constant())]
                      : leaf.op() == Op.TURN ? visit.turn : DECLINED;
              return Term.leaf(Op.CONSTANT, leaf.dialect(), value);
            });
  }

  /**
   * A site that an exception has cut short still gets its key, so that runs agree on the order of
   * theirs.
   */
  private void lose() {
    Visits top = open.peek();
    if (top != null && !top.paused) {
      Term key = keyOf(top.site, bind(top));
      if (key.op() != Op.CONSTANT) {
        keys.add(key);
      }
    }
    open.forEach(site -> keys.addAll(site.reads));
    open.clear();
    keys.addAll(seen.keySet());
    lost = true;
  }

  /** Takes the keys that another process has worked out for this run, in place of its reads. */
  public void adopt(List<Object> others) {
    keys.clear();
    keys.addAll(others);
  }

  /** The reads and terms whose values decide the run that has ended, in order. */
  public List<Object> keys() {
    if (!open.isEmpty()) {
      lose();
    }
    return List.copyOf(keys);
  }
}
