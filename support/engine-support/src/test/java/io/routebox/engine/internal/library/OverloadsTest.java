package io.routebox.engine.internal.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

final class OverloadsTest {
  private static Overloads.Choice choose(Class<?> type, String name, Object... arguments) {
    return Overloads.choose(
        Stream.of(type.getMethods()).filter(method -> method.getName().equals(name)).toList(),
        arguments);
  }

  private static String signatureOf(Class<?> type, String name, Object... arguments) {
    return Signatures.of(List.of(choose(type, name, arguments).overload().getParameterTypes()));
  }

  @Test
  void numbersWidenAsInJava() {
    assertThat(signatureOf(Math.class, "max", 1, 2)).isEqualTo("(int,int)");
    assertThat(signatureOf(Math.class, "max", 1, 2L)).isEqualTo("(long,long)");
    assertThat(signatureOf(Math.class, "max", 1, 2.5)).isEqualTo("(double,double)");
  }

  @Test
  void anIndexIsToldFromAnItem() {
    assertThat(signatureOf(List.class, "remove", 1)).isEqualTo("(int)");
    assertThat(signatureOf(List.class, "remove", "a")).isEqualTo("(Object)");
  }

  @Test
  void theLastArgumentsArePackedIntoAnArray() {
    assertThat(choose(String.class, "format", "%s%s", 1, "b").arguments())
        .containsExactly("%s%s", new Object[] {1, "b"});
  }

  @Test
  void nothingIsChosenForArgumentsThatFitNoOverload() {
    assertThat(choose(Math.class, "abs", "one")).isNull();
    assertThat(choose(Math.class, "abs", 1, 2)).isNull();
    assertThat(choose(String.class, "charAt", 1L << 40)).isNull();
  }
}
