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
  /** What a script says. */
  public enum Kind {
    /** A site without holes or reads of its own comes next. */
    NOTE,
    OPEN,
    /** The script's own code runs next, up to the {@link #HOLE} that has its value. */
    PAUSE,
    HOLE,
    CLOSE;

    private static final List<Kind> ALL = List.of(values());
    private static final int KIND_BITS = 3;
    private static final int SITE_BITS = 9;

    public int code(int site) {
      return (site << KIND_BITS) | ALL.indexOf(this);
    }

    /** The code of the hole at a place in {@link Site#holes}. */
    public static int hole(int site, int place) {
      return HOLE.code((place << SITE_BITS) | site);
    }

    public static int siteOf(int code) {
      return (code >> KIND_BITS) & ((1 << SITE_BITS) - 1);
    }

    static int placeOf(int code) {
      return code >>> (KIND_BITS + SITE_BITS);
    }

    public static Kind of(int code) {
      return ALL.get(code & ((1 << KIND_BITS) - 1));
    }
  }

  /**
   * What follows from a mark, for an engine to which marks are dear. Unless it is told otherwise,
   * it may leave out a visit of a site that is just like an earlier one.
   */
  public enum Advice {
    NONE,
    /** A variable may change from now on, so earlier visits no longer stand for later ones. */
    FORGET,
    /** No more marks of this site are wanted. */
    SPENT,
    /** No more marks at all are wanted. */
    LOST
  }

  /** A site in a loop gets this many terms. Beyond them, its reads are the cheaper keys. */
  private static final int MAX_TERMS_OF_A_SITE = 20;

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

    /** The reads that the term has stood for, by the values of the holes. */
    final Map<List<Object>, Set<Read>> covered = new HashMap<>();

    Visits(int number, Site site) {
      this.number = number;
      this.site = site;
      this.holes = new Object[site.holes().size()];
    }

    boolean isSpent() {
      return terms > MAX_TERMS_OF_A_SITE;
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
  public <T extends @Nullable Object> Advice mark(
      List<Site> sites, int code, List<T> values, Function<T, Object> plain) {
    if (lost) {
      return Advice.LOST;
    }
    int number = Kind.siteOf(code);
    Visits site = visits.get(number);
    if (site == null) {
      site = new Visits(number, sites.get(number));
      visits.put(number, site);
    }
    int escapedBefore = escaped.size();
    if ((!site.isSpent() && !take(site, code, values, plain))
        || itemsTakenIn > MAX_ITEMS_TAKEN_IN) {
      lose();
    }
    if (escaped.size() > escapedBefore) {
      visits.values().forEach(each -> each.covered.clear());
    }
    return lost
        ? Advice.LOST
        : escaped.size() > escapedBefore
            ? Advice.FORGET
            : site.isSpent() ? Advice.SPENT : Advice.NONE;
  }

  /** Returns whether the mark is in order. */
  private <T extends @Nullable Object> boolean take(
      Visits site, int code, List<T> values, Function<T, Object> plain) {
    Kind kind = Kind.of(code);
    Visits top = open.peek();
    if (kind == Kind.NOTE || kind == Kind.OPEN) {
      if (top != null && (!top.paused || open.contains(site))) {
        return false;
      }
      site.reads.clear();
      site.turn = DECLINED;
      site.draws = 0;
      for (int i = 0; i < site.holes.length; i++) {
        site.holes[i] = i < values.size() ? takeIn(plain.apply(values.get(i))) : DECLINED;
      }
      if (kind == Kind.NOTE) {
        return close(site);
      }
      open.push(site);
    } else if (!site.equals(top) || (site.paused && kind != Kind.HOLE)) {
      return false;
    } else if (kind == Kind.HOLE) {
      site.paused = false;
      site.holes[Kind.placeOf(code)] = takeIn(plain.apply(values.get(0)));
    } else if (kind == Kind.PAUSE) {
      pause(site);
    } else {
      return close(open.pop());
    }
    return true;
  }

  private Object takeIn(Object value) {
    itemsTakenIn += value instanceof Members members ? members.items().size() : 0;
    return value;
  }

  /** The code that runs next may change the values that the site has already. */
  private static void pause(Visits site) {
    site.paused = true;
    Dialect dialect = site.site.term().dialect();
    for (int i = 0; i < site.holes.length; i++) {
      if (site.holes[i] instanceof Members
          || (site.holes[i] instanceof Moment && dialect == Dialect.JAVASCRIPT)
          || (site.holes[i] instanceof String && dialect == Dialect.RUBY)) {
        site.holes[i] = DECLINED;
      }
    }
  }

  /** Returns whether it is still known what the script's variables hold. */
  private boolean close(Visits visit) {
    Set<Read> covered = visit.draws == 0 ? visit.covered.get(Arrays.asList(visit.holes)) : null;
    if (covered == null) {
      covered = cover(visit);
      if (covered == null) {
        return false;
      }
      if (visit.draws == 0) {
        visit.covered.put(List.of(visit.holes), covered);
      }
    }
    // Values that decline look alike, and may have led to other reads than the last time.
    for (Read read : visit.reads) {
      if (!covered.contains(read)) {
        keys.add(read);
      }
    }
    return true;
  }

  /** Makes a key of a visit, and returns the reads that it stands for. */
  private @Nullable Set<Read> cover(Visits visit) {
    Site site = visit.site;
    Term term = bind(visit);
    visit.terms++;
    if (site.declares() && visit.term != null && (visit.isSpent() || !visit.term.equals(term))) {
      return null;
    }
    visit.term = term;
    Set<Read> covered = new HashSet<>();
    Object value =
        term.evaluate(
            read -> {
              covered.add(read);
              return seen.getOrDefault(read, DECLINED);
            });
    Term key = keyOf(site, term);
    if (!visit.isSpent() && key.op() != Op.CONSTANT) {
      keys.add(key);
    }
    // Two moments that are equal may be in different zones.
    boolean tellsAll = value != DECLINED && !(value instanceof Moment);
    if (!visit.isSpent() && tellsAll && site.locals().stream().noneMatch(this::mayHaveChanged)) {
      escaped.addAll(site.declares() ? Set.of() : site.aliases());
      return covered;
    }
    keys.addAll(visit.reads);
    for (int local : site.locals()) {
      Visits declaration = visits.get(local);
      if (declaration == null || declaration.term == null) {
        return null;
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
    return Set.of();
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
   * Gives up on terms: all reads are keys from now on. A site that an exception has cut short still
   * gets its key, so that runs agree on the order of theirs.
   */
  public void lose() {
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
