package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What people who come from Java or from Dubbo write, and what they are told where it differs. */
@Tag("long")
final class JavaHabitsTest {
  private static final List<Object> VALUES =
      List.of(
          new HashMap<>(),
          new TreeMap<>(),
          Map.of(),
          new ArrayList<>(),
          List.of(),
          new HashSet<>(),
          new String[0],
          new int[0],
          new Object[0],
          "text");

  @ParameterizedTest
  @CsvSource({
    "groovy, embedded, java.util.HashMap", "groovy, process, java.util.ArrayList",
        "groovy, embedded, java.util.List", "groovy, embedded, java.util.Set",
    "groovy, embedded, java.lang.Object[]", "groovy, embedded, java.lang.String[]",
        "javascript, embedded, java.util.List", "javascript, embedded, java.util.TreeMap"
  })
  void aTypeTestIsOfTheApplicationsObject(String language, String isolation, String name)
      throws ClassNotFoundException {
    Class<?> element = Class.forName(name.replace("[]", ""));
    Class<?> type = name.endsWith("[]") ? element.arrayType() : element;
    try (RouterPair pair = new RouterPair(language, "isolation: " + isolation)) {
      pair.load(
          "invocation.getArguments()[0] instanceof " + name + " ? [invokers[0]] : [invokers[1]]");
      for (Object value : VALUES) {
        Call call = Call.of("find", List.of(value), Map.of());
        assertThat(pair.stored(call).selected())
            .as("%s", value.getClass())
            .containsExactly(type.isInstance(value) ? 0 : 1);
        assertThat(pair.difference(call)).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          groovy     # def f(Object o) { 1 }; def f(String s) { 2 }; [f((Object) 'a'), f('a'), f((String) null)] == [1, 2, 2]
          groovy     # def u = 'x'; def key = "a$u"; [key.hashCode(), Objects.hashCode(key + ''), key.toString().hashCode()] == [3164, 3164, 3127]
          groovy     # def words = 'a,b'.split(','); words[0] = 7; words[0] == '7'
          groovy     # for (i in 1..2) assert i > 0; true
          javascript # var o = { length: 0 }; o.length ||= 3; o.length &&= o.length + 1; o.length === 4
          javascript # var none = null; none?.a.get(0).b === undefined && ({ f() { return this }, x: 3 }).f?.().f?.().x === 3
          javascript # var threw = false; try { ({})?.a.get(0) } catch (e) { threw = true }; threw
          javascript # java.lang.System.err.println('x'); invokers.clone().size() == 10 && java.net.URLDecoder.decode('a%20b', 'UTF-8') == 'a b'
          ruby       # Base64.decode64('YWJj') + Base64.urlsafe_decode64('YWI') == 'abcab' && invokers.clone.size == 10
          ruby       # url.to_map['host'] == '10.0.0.99'
          """)
  void givesTheRuntimesAnswer(String language, String script) {
    int last = script.lastIndexOf("; ") + 1;
    try (RouterPair pair = new RouterPair(language, "")) {
      pair.load(
          script.substring(0, last)
              + "("
              + script.substring(last)
              + ") ? [invokers[0]] : [invokers[1]]");
      assertThat(pair.run(Call.of("find")).selected())
          .as(pair.errorOf(Call.of("find")))
          .containsExactly(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          groovy     # starts anew in each run   # @groovy.transform.Field int calls = 0; calls++; invokers
          javascript # starts anew in each run   # if (typeof calls === 'undefined') { var calls = 0 }; calls++; invokers
          ruby       # starts anew in each run   # $calls ||= 0; $calls += 1; invokers
          groovy     # may hash a GString        # def bucket(key) { key.hashCode() % 2 }; [invokers[bucket("u${url.port}")]]
          groovy     # of the outgoing call      # RpcContext.getServerAttachment().getAttachment('a'); invokers
          groovy     # the application's log     # org.slf4j.LoggerFactory.getLogger('a').info('b'); invokers
          ruby       # the application's log     # Logger.new('a'); invokers
          javascript # the application's log     # java.util.logging.Logger.getGlobal(); invokers
          """)
  void aDifferenceIsNamed(String language, String words, String script) {
    try (RouterPair pair = new RouterPair(language, "")) {
      assertThat(pair.load(script).analysis().toString()).contains(words);
    }
  }

  @Test
  void aNewMemberShowsNothingThatAPolicyDeniesByAnOldName() {
    try (RouterPair pair =
        new RouterPair("groovy", "deny:\n  views: [URL.getParameters, Script.print]")) {
      pair.load("url.toMap(); invokers");
      assertThat(pair.errorOf(Call.of("find"))).contains("URL.getParameters is not allowed");
      assertThat(pair.load("System.out.println('a'); invokers").accepted()).isFalse();
    }
  }
}
