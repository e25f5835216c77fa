package io.routebox.engine.internal.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.Candidates;
import io.routebox.engine.Read;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.View;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A script never holds a value of the call that is not in its key. */
final class RequestsTest {
  private static final Term FIRST = Term.placeholder(0);
  private static final List<Site> SITES =
      List.of(
          new Site(
              Term.apply(
                  Term.of(
                      Op.ITEM, List.of(Term.of(Op.ARGUMENTS, List.of(FIRST)), Term.constant(0L))),
                  List.of(FIRST)),
              Site.Reply.DEFERRED),
          new Site(
              Term.apply(
                  Term.of(
                      Op.LESS,
                      List.of(
                          Term.of(Op.REMAINDER, List.of(FIRST, Term.constant(100L))),
                          Term.constant(5L))),
                  List.of(FIRST)),
              Site.Reply.VALUE));

  private final List<Object> replies = new ArrayList<>();

  /** Runs {@code id = arguments[0]; id % 100 < 5}, and returns its key. */
  private List<Object> run(Object id) {
    Requests requests =
        new Requests(
            read ->
                read.kind() == Read.Kind.ITEM
                    ? id
                    : read.kind() == Read.Kind.SIZE ? (Object) 1 : Read.Shape.LIST,
            true);
    try (PolicySandbox sandbox = new PolicySandbox(Policy.defaults())) {
      Run run =
          new Run(
              sandbox,
              Candidates.of(ServiceUrl.parse("consumer://a/S"), List.of()),
              requests,
              line -> {});
      Requests.Session session = Requests.begin(run, Dialect.JAVASCRIPT, SITES);
      run.metered(
          () -> {},
          () ->
              Requests.serve(
                  session,
                  () -> {
                    replies.add(session.request(0, List.of(View.INVOCATION), value -> value));
                    try {
                      replies.add(
                          session.request(
                              1, List.of(replies.get(replies.size() - 1)), value -> value));
                    } catch (RuleException e) {
                      replies.add("caught");
                    }
                    return new BitSet();
                  }));
    }
    return requests.keys();
  }

  @Test
  void theScriptGetsOnlyTheAnswerAndTheKeyIsTheSameForEveryId() {
    assertThat(run(1003))
        .singleElement()
        .isInstanceOf(DerivedRead.class)
        .isEqualTo(run(4077).get(0));
    assertThat(List.of(replies.get(1), replies.get(3))).containsExactly(true, false);
  }

  @Test
  void aDeferredValueTellsNothing() {
    run(1003);
    Object deferred = replies.get(0);
    assertThatThrownBy(() -> replies.add(deferred.toString()))
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> replies.add(deferred.hashCode()))
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> replies.add(deferred.equals(1003)))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aRequestThatDeclinesEndsTheRunEvenIfTheScriptCatchesIt() {
    assertThatThrownBy(() -> run(Read.Shape.MAP)).hasMessageContaining("the lifted form gave up");
    assertThat(replies.get(1)).isEqualTo("caught");
  }
}
