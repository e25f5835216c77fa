package io.routebox.cli.internal.table;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.Outcome;
import io.routebox.engine.Candidates;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.adapter.HttpCall;
import io.routebox.internal.audit.Audit;
import io.routebox.internal.decide.CacheMemory;
import io.routebox.internal.decide.CallReader;
import io.routebox.internal.decide.ChainProbe;
import io.routebox.internal.decide.FixedCall;
import io.routebox.internal.decide.RuleEffect;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.internal.load.ApprovalsFile;
import io.routebox.internal.load.CompiledRules;
import io.routebox.internal.load.Compilers;
import io.routebox.internal.load.RuleLoader;
import io.routebox.internal.load.RuleSet;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import io.routebox.rule.Rule;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a table is made for: one or two chains of rules, compiled for one consumer and its
 * providers. Scripts run in this JVM, under the policy's allowlists and limits. Approvals are left
 * out, since a reviewer has to see a script before approving it.
 */
public final class Scene implements AutoCloseable {
  private final SharedParts shared;
  private final CompiledRules compiled;
  private final ChainProbe probe;
  private final ServiceUrl consumer;
  private final List<ServiceUrl> providers;
  private final Candidates candidates;
  private final List<List<ChainProbe.Step>> chains = new ArrayList<>();
  private final IdentityHashMap<Rule, Instant> ends = new IdentityHashMap<>();
  private final List<RuleSet> sets = new ArrayList<>();
  private List<String> methods;
  private Sample start;
  private boolean http;
  private final boolean anyAvailability;

  /** {@code anyAvailability} is whether each provider is tried as available and as not. */
  public Scene(
      Policy policy,
      ServiceUrl consumer,
      List<ServiceUrl> providers,
      List<String> unavailable,
      List<String> down,
      boolean anyAvailability,
      Instant now) {
    this.consumer = consumer;
    this.providers = providers;
    this.anyAvailability = anyAvailability;
    shared =
        new SharedParts(
            policy,
            policy.onFailure(),
            new PolicySandbox(policy).explaining(),
            new CallReader(policy),
            new CacheMemory(0),
            Audit.SILENT,
            new PlatformThreads(),
            Runnable::run,
            null);
    compiled =
        new CompiledRules(
            new Compilers(
                shared, List.of(), List.of(), Policy.Isolation.EMBEDDED, System::nanoTime),
            shared,
            System::nanoTime);
    probe = new ChainProbe(shared);
    BitSet reachable = new BitSet();
    IntStream.range(0, providers.size())
        .filter(i -> !down.contains(providers.get(i).address()))
        .forEach(reachable::set);
    candidates =
        Candidates.of(
                consumer.without(policy::hidesParameter),
                providers.stream().map(url -> url.without(policy::hidesParameter)).toList())
            .narrow(reachable);
    methods =
        Stream.concat(Stream.of(consumer), providers.stream())
            .map(url -> url.parameter("methods"))
            .filter(Objects::nonNull)
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .map(String::strip)
            .filter(name -> !name.isEmpty() && !name.equals("*"))
            .distinct()
            .toList();
    start =
        Sample.of(
            methods.isEmpty() ? "call" : methods.get(0),
            now.toEpochMilli(),
            Stream.concat(unavailable.stream(), down.stream()).toList());
  }

  /**
   * Makes the calls HTTP requests: a path and a query for arguments, and headers for attachments.
   */
  public void useHttp() {
    http = true;
    start = start.with(Sample.METHOD, "GET").with(Sample.ARGUMENTS, List.of("/", Map.of()));
    methods = List.of("GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS");
  }

  boolean isHttp() {
    return http;
  }

  /** Whether rules find an attachment absent, whatever the call has. */
  boolean hides(String attachment) {
    return policy().hidesAttachment(attachment) || (http && policy().hidesHeader(attachment));
  }

  /** The one spelling of an attachment's name. */
  String nameOf(String attachment) {
    return http ? attachment.toLowerCase(Locale.ROOT) : attachment;
  }

  /** Whether some call could be a sample. */
  boolean allows(Sample sample) {
    return !http
        || (sample.at(Sample.ARGUMENTS) instanceof List<?> arguments
            && arguments.size() == 2
            && arguments.get(0) instanceof String path
            && path.startsWith("/")
            && arguments.get(1) instanceof Map<?, ?> query
            && Stream.of(query, sample.call().attachments())
                .flatMap(map -> map.entrySet().stream())
                .allMatch(
                    entry ->
                        entry.getValue() instanceof String
                            && !policy().hidesHeader(entry.getKey().toString()))
            && sample.call().method().matches("[A-Z]+"));
  }

  /** A sample as a router gets it. */
  Call callOf(Sample sample) {
    FixedCall call = sample.call();
    return !http
        ? call
        : new FixedCall(
            call.method(),
            call.arguments(),
            new HttpCall(
                    call.method(),
                    URI.create("/"),
                    HttpCall.headersOf(call.attachments()),
                    policy()::hidesHeader)
                .attachments(),
            call.parameterTypes(),
            call.at(),
            call.seed());
  }

  /** Adds a chain, without its shadows. A rule's end becomes a question about the clock. */
  public void add(List<Rule> rules) {
    List<Rule> endless = new ArrayList<>();
    for (Rule rule : rules) {
      Rule same = rule.asOf(Instant.MIN);
      rule.until().ifPresent(end -> ends.put(same, end));
      if (!rule.shadow()) {
        endless.add(same);
      }
    }
    RuleLoader loader = new RuleLoader(new ApprovalsFile(null, System::nanoTime), compiled);
    RuleSet set = new RuleSet(shared, loader, consumer);
    sets.add(set);
    set.replace(endless, loader.approvals().read(), 0);
    chains.add(probe.stepsOf(RuleSet.stepsOver(set.steps(), consumer, candidates)));
  }

  /** Drops the chains. The engines stay. */
  public void clear() {
    sets.forEach(RuleSet::close);
    sets.clear();
    chains.clear();
    ends.clear();
  }

  /** Whether one of the rules so far may not run. */
  public boolean refusesAny() {
    return chains.stream()
        .flatMap(List::stream)
        .anyMatch(step -> step.chained().fixed() != null && step.chained().fixed().error() != null);
  }

  List<List<ChainProbe.Step>> chains() {
    return chains;
  }

  ChainProbe probe() {
    return probe;
  }

  Policy policy() {
    return shared.policy();
  }

  List<ServiceUrl> providers() {
    return providers;
  }

  /** The methods that the providers list, if they do. */
  List<String> methods() {
    return methods;
  }

  /** A call with nothing in it. */
  Sample start() {
    return start;
  }

  boolean anyAvailability() {
    return anyAvailability;
  }

  /** Whether a read has the same answer for all calls that the table is for. */
  boolean isFixed(Read read) {
    Read parent = read.parent();
    return switch (read.kind()) {
      case AVAILABLE -> !anyAvailability || start.at(placeOf(read)) != null;
      case ARGUMENTS, ATTACHMENTS, PARAMETER_TYPES -> true;
      case INSTANCE -> requireNonNull(parent).parent() == null;
      // JavaScript looks for the other two as it makes a number or a text of a map, which was then
      // taken whole already.
      case ENTRY ->
          Read.ATTACHMENTS.equals(parent)
              ? hides(String.valueOf(read.key()))
              : "valueOf".equals(read.key()) || "toString".equals(read.key());
      default -> false;
    };
  }

  /**
   * Whether a read gives the value at its {@linkplain #placeOf place}, and not only something about
   * it.
   */
  static boolean isValue(Read read) {
    return read.kind() != Read.Kind.SIZE
        && read.kind() != Read.Kind.KEYS
        && read.kind() != Read.Kind.INSTANCE
        && !Read.PARAMETER_TYPES.equals(read.parent());
  }

  List<Object> placeOf(Read read) {
    return switch (read.kind()) {
      case METHOD -> Sample.METHOD;
      case ATTACHMENTS -> Sample.ATTACHMENTS;
      case ARGUMENTS, PARAMETER_TYPES, TABLE -> Sample.ARGUMENTS;
      case CLOCK -> Sample.AT;
      case RANDOM -> Sample.SEED;
      case AVAILABLE ->
          Sample.below(
              Sample.UNAVAILABLE, providers.get((Integer) requireNonNull(read.key())).address());
      case SIZE, KEYS, INSTANCE -> placeOf(requireNonNull(read.parent()));
      case ITEM, ENTRY, ACCESSOR ->
          read.key() instanceof Integer index && (index < 0 || index > 255)
              ? placeOf(requireNonNull(read.parent()))
              : Sample.below(
                  placeOf(requireNonNull(read.parent())),
                  Read.ATTACHMENTS.equals(read.parent())
                      ? nameOf(String.valueOf(read.key()))
                      : requireNonNull(read.key()));
    };
  }

  /** Goes through a chain as a router does. */
  Ending endingOf(
      List<ChainProbe.Step> chain,
      Predicate<Instant> hasPassed,
      BiFunction<ChainProbe.Step, Candidates, RuleEffect> run) {
    Candidates left = candidates;
    RuleError error = null;
    Rule failing = null;
    List<Rule> voided = new ArrayList<>();
    for (ChainProbe.Step step : chain) {
      Rule rule = step.chained().rule();
      RuleEffect fixed = step.chained().fixed();
      Instant end = ends.get(rule);
      if ((fixed == null ? left.count() == 0 : fixed.error() == null)
          || (end != null && hasPassed.test(end))) {
        continue;
      }
      RuleEffect effect = fixed != null ? fixed : run.apply(step, left);
      left = effect.applyTo(left);
      if (error == null && effect.error() != null) {
        error = effect.error();
        failing = rule;
      }
      if (effect.outcome() == Outcome.VOIDED) {
        voided.add(rule);
      }
    }
    return new Ending(
        left.indexes().stream().mapToObj(providers::get).toList(), error, failing, voided);
  }

  /** What a rule does to a call as it is written, with nothing of lifting. */
  RuleEffect plainEffect(ChainProbe.Step step, Candidates among, Sample sample) {
    List<String> unavailable = sample.unavailable();
    try {
      return probe.run(
          step,
          among,
          probe.recorder(
              step, callOf(sample), index -> !unavailable.contains(providers.get(index).address())),
          null);
    } catch (RuleException e) {
      return probe.failed(e.error());
    }
  }

  List<Ending> plainEndings(Sample sample) {
    Instant now = requireNonNull(sample.call().at());
    return chains.stream()
        .map(
            chain ->
                endingOf(
                    chain,
                    end -> !now.isBefore(end),
                    (step, among) -> plainEffect(step, among, sample)))
        .toList();
  }

  @Override
  public void close() {
    shared.sandbox().close();
    shared.threads().close();
    compiled.close();
  }
}
