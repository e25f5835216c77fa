package io.routebox.engine.internal.lift;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Site;
import io.routebox.engine.internal.derived.Site.Reply;
import io.routebox.engine.internal.derived.Term;
import io.routebox.engine.internal.derived.Values.Special;
import io.routebox.engine.internal.lift.BindingTimes.Level;
import io.routebox.engine.internal.lift.BindingTimes.Time;
import io.routebox.engine.internal.lift.IrNode.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a script, which decides what is written for each node under given binding times.
 */
final class Substitution {
  /** What is done with a value. */
  private enum Use {
    NONE(Reply.DEFERRED),
    /** It goes to a request, or into a variable that is deferred. */
    OPERAND(Reply.DEFERRED),
    /** As {@link #OPERAND}, after the language has tested it. */
    TESTED_OPERAND(Reply.DEFERRED_IF_TRUE),
    TRUTH(Reply.TRUTH),
    /** Anything else. */
    VALUE(Reply.VALUE);

    final Reply reply;

    Use(Reply reply) {
      this.reply = reply;
    }
  }

  final List<Site> sites = new ArrayList<>();
  final IdentityHashMap<Object, Code> replacements = new IdentityHashMap<>();
  final Set<Object> renamedNodes = Collections.newSetFromMap(new IdentityHashMap<>());
  final Set<Object> renamedIdentities = new HashSet<>();

  private final BindingTimes times;
  private final Meanings meanings;
  private final KeyReport report;
  private final Set<Object> mustPin = new HashSet<>();
  private final Set<Object> usedAsValue = new HashSet<>();
  private final Set<Object> usedAsOperand = new HashSet<>();

  Substitution(IrNode script, BindingTimes times, Meanings meanings, KeyReport report) {
    this.times = times;
    this.meanings = meanings;
    this.report = report;
    place(script, Use.VALUE, null);
  }

  /**
   * The variables that cannot be deferred after all, or gain nothing by it. With any, this pass is
   * void.
   */
  Set<Object> toPin() {
    Set<Object> all = new HashSet<>(usedAsValue);
    all.removeAll(usedAsOperand);
    all.addAll(mustPin);
    return all;
  }

  private void place(IrNode ir, Use use, @Nullable IrNode user) {
    replace(ir, codeOf(ir, use, user));
  }

  private void replace(IrNode ir, Code code) {
    if (!(code instanceof Code.Original) && replacements.put(ir.origin, code) != null) {
      throw new IllegalStateException("one node stands in two places");
    }
  }

  private void rename(IrNode ir, Object identity) {
    renamedNodes.add(ir.origin);
    renamedIdentities.add(identity);
  }

  private boolean isDeferred(Object identity) {
    return times.variable(identity).isDeferred();
  }

  /** {@code user} is what makes the script need the value, for the report. */
  private Code codeOf(IrNode ir, Use use, @Nullable IrNode user) {
    Code original = new Code.Original(ir.origin);
    switch (ir.kind) {
      case VARIABLE -> {
        if (isDeferred(ir.value)) {
          rename(ir, ir.value);
        }
        return read(ir, original, use, user);
      }
      case TEST, DISCARD -> {
        return codeOf(ir.part(0), ir.kind == Kind.TEST ? Use.TRUTH : Use.NONE, user);
      }
      case CALL -> {
        return read(ir, call(ir), use, user);
      }
      case LOOP -> {
        loop(ir, use);
        return read(ir, original, use, user);
      }
      case ASSIGNMENT, UPDATE -> {
        if (use != Use.NONE && isDeferred(ir.value)) {
          mustPin.add(ir.value);
        }
        return assignment(ir);
      }
      case OPERATION -> {
        return ir.isChoice() ? choice(ir, use, user) : operation(ir, use, user);
      }
      case RETURN -> store(ir, ir.part(0));
      case FUNCTION -> function(ir);
      case SWITCH -> cases(ir);
      case BLOCK -> {
        for (int i = 0; i < ir.parts.size(); i++) {
          place(ir.part(i), i == ir.parts.size() - 1 ? use : Use.NONE, user);
        }
      }
      case STATEMENTS ->
          ir.parts.forEach(part -> place(part, use == Use.NONE ? use : Use.VALUE, user));
      default -> ir.parts.forEach(part -> place(part, Use.VALUE, null));
    }
    return original;
  }

  /** The use of what a variable holds, or a function or a loop gives. */
  private Code read(IrNode ir, Code code, Use use, @Nullable IrNode user) {
    Object identity = BindingTimes.resultOf(ir);
    Time time = times.variable(identity);
    if (!time.isDeferred() || use == Use.NONE) {
      return code;
    }
    (use == Use.VALUE ? usedAsValue : usedAsOperand).add(identity);
    if (use == Use.VALUE) {
      report.blame(identity, user != null ? user : ir);
      if (time.level() == Level.OBJECT) {
        mustPin.add(identity);
      }
    }
    report.add(ir, use == Use.VALUE ? time : use == Use.TRUTH ? Time.OWN : null, user);
    return use == Use.OPERAND ? code : request(Term.placeholder(0), use.reply, List.of(code), true);
  }

  private Code request(Term term, Reply reply, List<Code> operands, boolean pure) {
    sites.add(new Site(term, reply));
    return new Code.Request(sites.size() - 1, operands, pure);
  }

  /** Writes a value that goes into a variable. */
  private void store(IrNode target, IrNode value) {
    if (isDeferred(target.value)) {
      replace(value, cast(target.cast, codeOf(value, Use.OPERAND, null)));
    } else {
      place(value, Use.VALUE, report.blamed(target.value));
    }
  }

  /** A deferred variable loses its type, so a request does what the type did. */
  private Code cast(String cast, Code value) {
    return cast.isEmpty() ? value : request(termOf(cast), Reply.DEFERRED, List.of(value), true);
  }

  private Term termOf(String cast) {
    return cast.isEmpty()
        ? Term.placeholder(0)
        : Term.apply(requireNonNull(meanings.of(cast, 1)), List.of(Term.placeholder(0)));
  }

  private Code assignment(IrNode ir) {
    IrNode value = ir.part(0);
    if (ir.kind == Kind.ASSIGNMENT) {
      if (isDeferred(ir.value)) {
        rename(ir, ir.value);
      }
      store(ir, value);
      return new Code.Original(ir.origin);
    }
    Term meaning = meanings.of(value);
    if (meaning != null && isDeferred(ir.value)) {
      return new Code.Store(
          value.part(0).origin, cast(ir.cast, request(value, meaning, Reply.DEFERRED)));
    }
    if (isDeferred(ir.value)) {
      mustPin.add(ir.value);
    }
    place(value.part(1), Use.VALUE, report.blamed(ir.value));
    return new Code.Original(ir.origin);
  }

  private boolean isRewritten(IrNode function) {
    return isDeferred(new IrNode.Result(function.value))
        || function.partsFrom(1).stream().anyMatch(parameter -> isDeferred(parameter.value));
  }

  private void function(IrNode function) {
    if (isRewritten(function)) {
      rename(function, function.value);
      if (isDeferred(new IrNode.Result(function.value))) {
        renamedIdentities.add(new IrNode.Result(function.value));
      }
    }
    function.partsFrom(1).stream()
        .filter(parameter -> isDeferred(parameter.value))
        .forEach(parameter -> rename(parameter, parameter.value));
    place(function.part(0), Use.VALUE, null);
  }

  private Code call(IrNode call) {
    IrNode function = times.functionOf(call);
    for (int i = 1; i < call.parts.size(); i++) {
      if (function == null) {
        place(call.part(i), Use.VALUE, call);
      } else {
        store(function.part(i), call.part(i));
      }
    }
    if (function != null && isRewritten(function)) {
      rename(call.part(0), call.value);
    }
    Code original = new Code.Original(call.origin);
    return function != null && isDeferred(new IrNode.Result(call.value))
        ? cast(function.cast, original)
        : original;
  }

  private void loop(IrNode loop, Use use) {
    IrNode body = loop.part(1);
    IrNode item = body.part(body.parts.size() - 1);
    boolean walked = isDeferred(item.value) && times.of(loop.part(0)).isDeferred();
    if (walked) {
      if (loop.value == IrNode.Loop.EACH && use != Use.NONE) {
        mustPin.add(item.value);
      }
      Code items =
          request(
              termOf(item.cast),
              Reply.ITEMS,
              List.of(codeOf(loop.part(0), Use.OPERAND, null)),
              false);
      replace(loop.part(0), items);
    } else {
      place(loop.part(0), Use.VALUE, loop);
    }
    if (loop.value == IrNode.Loop.FOLD) {
      Object result = new IrNode.Result(body.value);
      store(body.part(1), loop.part(2));
      // What the body gives goes straight into the first parameter.
      if (isDeferred(result) && !isDeferred(body.part(1).value)) {
        mustPin.add(result);
      }
    } else if (isDeferred(new IrNode.Result(body.value))) {
      mustPin.add(new IrNode.Result(body.value));
    }
    // Nothing else casts what a loop hands to its body.
    body.partsFrom(1).stream()
        .filter(
            part ->
                !part.cast.isEmpty() && !(walked && part.equals(item)) && isDeferred(part.value))
        .forEach(part -> mustPin.add(part.value));
    function(body);
  }

  /**
   * The language chooses, and a deferred value passes through. Each is true, as the language sees
   * it.
   */
  private Code choice(IrNode ir, Use use, @Nullable IrNode user) {
    boolean tests = use == Use.NONE || use == Use.TRUTH;
    Use first =
        ir.name.equals("?") || (tests && !ir.name.equals("??"))
            ? Use.TRUTH
            : use == Use.VALUE && !ir.name.equals("&&") ? Use.VALUE : Use.TESTED_OPERAND;
    place(ir.part(0), first, user);
    ir.partsFrom(1).forEach(part -> place(part, use, user));
    return new Code.Original(ir.origin);
  }

  private Code operation(IrNode ir, Use use, @Nullable IrNode user) {
    Term meaning = times.liftable(ir);
    Time time = times.of(ir);
    if (meaning == null) {
      return plainOperation(ir);
    }
    // No request hands over a list or a map of the call, which any plain read may turn out to be.
    if (use == Use.VALUE && isPlainRead(ir)) {
      report.add(ir, time, user);
      leaveAlone(ir);
    } else if ((use == Use.VALUE && time.level() == Level.OBJECT)
        || (use != Use.NONE && meaning.op() == Op.UPDATE)) {
      if (meaning.uses(Op::isNondeterministic)) {
        report.add(ir, time, user);
      }
      ir.parts.forEach(part -> place(part, Use.VALUE, user != null ? user : ir));
    } else {
      boolean asked = !time.isDeferred() || use == Use.TRUTH;
      report.add(
          ir,
          meaning.uses(Op::changesDigest) && !time.isDeferred()
              ? null
              : asked ? Time.OWN : use == Use.VALUE ? time : null,
          user);
      return request(ir, meaning, time.isDeferred() ? use.reply : Reply.VALUE);
    }
    return new Code.Original(ir.origin);
  }

  /** Whether an IR node names a part of the call, as {@code invocation.arguments[1].user} does. */
  private boolean isPlainRead(IrNode ir) {
    Term meaning = ir.kind == Kind.OPERATION ? meanings.of(ir) : null;
    return meaning != null
        && (meaning.op() == Op.ARGUMENTS
            || meaning.op() == Op.ATTACHMENTS
            || (meaning.op() == Op.ATTACHMENT || meaning.uses(op -> op == Op.ATTACHMENTS))
            || (meaning.uses(Op::looksInside)
                && times.of(ir).isDeferred()
                && isContainer(ir.part(0))
                && !isSlice(ir)));
  }

  private boolean isContainer(IrNode ir) {
    return isPlainRead(ir) && requireNonNull(meanings.of(ir)).op() != Op.ATTACHMENT;
  }

  private boolean isSlice(IrNode ir) {
    Object index = times.constantOf(ir.part(ir.parts.size() - 1));
    return index instanceof io.routebox.engine.internal.derived.Values.Span
        || (index instanceof Number number && number.longValue() < 0);
  }

  private void leaveAlone(IrNode read) {
    for (IrNode part : read.parts) {
      if (part.equals(read.part(0)) && isPlainRead(part)) {
        leaveAlone(part);
      } else {
        place(part, Use.VALUE, read);
      }
    }
  }

  /**
   * An operation that the script does itself. To look a value up in its own map, it needs little of
   * it.
   */
  private Code plainOperation(IrNode ir) {
    if (meanings.isNondeterministic(ir)) {
      report.add(ir, new Time(Level.WHOLE, true), ir);
    }
    int key = meanings.keyOfLookUp(ir);
    for (int i = 0; i < ir.parts.size(); i++) {
      IrNode part = ir.part(i);
      IrNode map = ir.part(i == key ? (key == 0 ? 1 : 0) : i);
      Level level = times.of(part).level();
      if (i == key
          && map.kind == Kind.VARIABLE
          && !times.of(map).isDeferred()
          && (level == Level.PARTIAL || level == Level.WHOLE)
          && ir.partsFrom(2).stream().allMatch(times::isInert)) {
        report.add(ir, Time.OWN, null);
        // The key comes first, since its code may change the map.
        Term term = Term.of(Op.KEY_FOR, List.of(Term.placeholder(1), Term.placeholder(0)));
        replace(
            part,
            request(
                term,
                Reply.VALUE,
                List.of(codeOf(part, Use.OPERAND, null), new Code.Original(map.origin)),
                true));
      } else {
        place(part, Use.VALUE, ir);
      }
    }
    return new Code.Original(ir.origin);
  }

  private Code request(IrNode operation, Term meaning, Reply reply) {
    List<Code> placeholders = new ArrayList<>();
    return request(
        termOf(operation, meaning, placeholders),
        reply,
        placeholders,
        !meaning.uses(Op::hasEffect));
  }

  /** An operand joins its operation's request, unless code that runs after it could tell. */
  private Term termOf(IrNode operation, Term meaning, List<Code> placeholders) {
    List<Term> operands = new ArrayList<>();
    for (int i = 0; i < operation.parts.size(); i++) {
      IrNode part = operation.part(i);
      Object constant = times.constantOf(part);
      Term inner =
          part.kind == Kind.OPERATION && times.of(part).isDeferred() ? times.liftable(part) : null;
      if (constant != Special.DECLINED) {
        operands.add(Term.constant(constant));
      } else if (inner != null
          && !inner.uses(Op::hasEffect)
          && !(i == 0 && meaning.uses(Op::changesDigest))
          && operation.partsFrom(i + 1).stream().allMatch(times::isInert)) {
        operands.add(termOf(part, inner, placeholders));
      } else {
        operands.add(Term.placeholder(placeholders.size()));
        placeholders.add(codeOf(part, Use.OPERAND, null));
      }
    }
    return Term.apply(meaning, operands);
  }

  /**
   * With constant cases, the subject becomes the number of the one that matches, and each case its
   * own.
   */
  private void cases(IrNode choice) {
    Term meaning = meanings.of("switch", 2);
    List<IrNode> cases = choice.partsFrom(1);
    Object constants =
        ConstantSet.of(ConstantSet.Kind.LIST, cases.stream().map(times::constantOf).toList());
    if (meaning == null
        || constants == Special.DECLINED
        || !times.of(choice.part(0)).isDeferred()) {
      choice.parts.forEach(part -> place(part, Use.VALUE, choice));
      return;
    }
    report.add(choice, Time.OWN, null);
    Term term = Term.apply(meaning, List.of(Term.placeholder(0), Term.constant(constants)));
    replace(
        choice.part(0),
        request(term, Reply.VALUE, List.of(codeOf(choice.part(0), Use.OPERAND, null)), true));
    for (int i = 0; i < cases.size(); i++) {
      replace(
          cases.get(i),
          request(Term.constant(meanings.dialect().of(i)), Reply.VALUE, List.of(), true));
    }
  }
}
