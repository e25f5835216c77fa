package io.routebox.engine.internal.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.internal.cost.Cost;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

final class JavaLibraryTest {
  private static Object call(String policy, Object receiver, String name, Object... arguments) {
    return LibraryRuns.under(
        policy, state -> state.library().call(state, receiver, name, arguments));
  }

  @Test
  void onlyWhatTheCatalogListsIsCalled() {
    assertThat(call("", "abc", "substring", 1)).isEqualTo("bc");
    assertThatThrownBy(() -> call("", "abc", "getClass")).hasMessageContaining("not allowed");
    assertThatThrownBy(() -> call("", Runtime.class, "getRuntime"))
        .hasMessageContaining("java.lang.Runtime is not allowed");
  }

  @Test
  void anOverloadWithoutALineIsDenied() {
    assertThat(call("", BigInteger.class, "new", "ff", 16)).isEqualTo(BigInteger.valueOf(255));
    assertThatThrownBy(() -> call("", BigInteger.class, "new", 8, 1, new Random(1)))
        .hasMessageContaining("new(int,int,Random) is not allowed");
  }

  @Test
  void aDenialForASupertypeCoversItsSubtypes() {
    assertThat(call("", List.of(1), "size")).isEqualTo(1);
    assertThatThrownBy(() -> call("deny: {groovy: [Collection.size]}", List.of(1), "size"))
        .hasMessageContaining("Collection.size");
  }

  @Test
  void shimsTakeTheClockAndTheZoneFromTheRun() {
    assertThat(call("", System.class, "currentTimeMillis")).isEqualTo(1_700_000_000_000L);
    assertThat(call("timeZone: utc", LocalTime.class, "now")).isEqualTo(LocalTime.of(22, 13, 20));
    assertThatThrownBy(() -> call("extends: strict", LocalTime.class, "now"))
        .hasMessageContaining("Script.clock");
  }

  @Test
  void noHashOrTextShowsAnAddress() {
    assertThat(call("", Objects.class, "hashCode", List.of(1))).isEqualTo(32);
    for (Object value :
        List.of(new CRC32(), List.of(new int[0]), new ArrayDeque<>(), DayOfWeek.MONDAY)) {
      assertThatThrownBy(() -> call("", Objects.class, "hashCode", value))
          .hasMessageContaining("the hash or the order of");
    }
    assertThatThrownBy(() -> call("", String.class, "valueOf", List.of(new CRC32())))
        .hasMessageContaining("the text of");
  }

  @Test
  void aMessageThatQuotesAnObjectIsCutUnlessTheScriptMadeIt() {
    ExceptionMessages messages = new ExceptionMessages();
    RuntimeException quoting =
        new IllegalStateException("Duplicate key java.util.zip.CRC32@1b6d3586");
    assertThat(messages.screened(quoting))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("Duplicate key ...");
    messages.madeByScript(quoting);
    assertThat(messages.screened(quoting)).isSameAs(quoting);
  }

  @Test
  void aPatternThatBacktracksEndsInALimit() {
    assertThat(LibraryRuns.<Boolean>under("", state -> Regexes.matcher("(a|b)+c", "abc").matches()))
        .isTrue();
    assertThatThrownBy(
            () ->
                LibraryRuns.under(
                    "limits: {cpuMillis: 60000}",
                    state -> Regexes.matcher("(.*a){20}\\1b", "a".repeat(60)).matches()))
        .hasMessageContaining("limits.steps");
  }

  @Test
  void eachSignatureHasItsOwnPrice() {
    Signatures add = new Signatures("(Object) ; (int,Object) scan");
    assertThat(add.priceOf("(Object)").isFree()).isTrue();
    assertThat(add.priceOf(Signatures.of(List.of(int.class, Object.class))).includes(Cost.SCAN))
        .isTrue();
    assertThat(add.priceOf("(long)")).isNull();
  }
}
