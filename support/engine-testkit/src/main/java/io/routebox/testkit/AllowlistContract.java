package io.routebox.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.routebox.AuditEvent;
import io.routebox.document.Text;
import io.routebox.document.YamlNode;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * For an engine that confines a language's real runtime: its allowlist is sound, and it changes no
 * value. The subclass has a {@code corpus.yaml} beside it, with two lists of scripts. Those under
 * {@code same} print what they print outside the sandbox, and together use all allowed syntax.
 * Those under {@code refused} use syntax that no policy allows.
 */
public abstract class AllowlistContract extends ContractBase {
  private static final Pattern SYNTAX = Pattern.compile("^syntax\\.(\\w+) is not allowed");

  /** For subclasses. */
  protected AllowlistContract() {}

  /** The lines that a script prints outside the sandbox. */
  protected abstract List<String> plainOutput(String script);

  /** The names of all the parser's node types that can be instantiated. */
  protected abstract Set<String> nodeTypes();

  /** The node types that are in neither list of the corpus, because no script has them to check. */
  protected abstract Set<String> unseenNodeTypes();

  /** Whether an entry of the allowlist, with its cost class, names something in the runtime. */
  protected abstract boolean exists(String entry, String cost);

  private List<String> corpus(String list) {
    return Samples.resource(getClass(), "corpus.yaml").require(list).list().stream()
        .map(YamlNode::text)
        .toList();
  }

  private Map<String, String> allowlist() {
    try (PolicySandbox sandbox =
        new PolicySandbox(Policy.parse("all", "version: 1\nallow: {" + language() + ": ['*']}"))) {
      return sandbox.allowed(language());
    }
  }

  @TestFactory
  Stream<DynamicTest> valuesAreThoseOfThePlainLanguage() {
    return corpus("same").stream()
        .map(
            script ->
                dynamicTest(
                    Text.shorten(Text.printable(script), 150),
                    () -> {
                      List<String> plain =
                          plainOutput(script).stream().map(Text::printable).toList();
                      rig().events().clear();
                      assertThat(rig().route(script + "\ninvokers").rules().get(0).error())
                          .as(script)
                          .isEmpty();
                      assertThat(
                              rig().events().stream()
                                  .filter(event -> event.type() == AuditEvent.Type.PRINTED)
                                  .map(AuditEvent::message)
                                  .toList())
                          .as(script)
                          .isNotEmpty()
                          .isEqualTo(plain);
                    }));
  }

  @Test
  void everyEntryExists() {
    Set<String> nodeTypes = nodeTypes();
    assertThat(allowlist().entrySet())
        .isNotEmpty()
        .filteredOn(
            entry ->
                !(entry.getKey().startsWith("syntax.")
                    ? nodeTypes.contains(entry.getKey().substring("syntax.".length()))
                    : exists(entry.getKey(), entry.getValue())))
        .isEmpty();
  }

  @Test
  void everyNodeTypeIsHandledOrRefused() {
    Set<String> handled;
    try (Rig noSyntax = rigUnder("deny: {" + language() + ": ['syntax.*']}")) {
      handled = refusedSyntax(noSyntax, corpus("same"));
    }
    Set<String> rest = new TreeSet<>(nodeTypes());
    rest.removeAll(handled);
    rest.removeAll(refusedSyntax(rig(), corpus("refused")));
    assertThat(rest).isEqualTo(new TreeSet<>(unseenNodeTypes()));
    assertThat(corpus("refused"))
        .filteredOn(
            script ->
                rig().review(script).violations().stream()
                    .noneMatch(error -> error.kind() == RuleError.Kind.DENIED))
        .isEmpty();
  }

  private static Set<String> refusedSyntax(Rig rig, List<String> scripts) {
    return scripts.stream()
        .flatMap(script -> rig.review(script).violations().stream())
        .map(error -> SYNTAX.matcher(error.message()))
        .filter(Matcher::find)
        .map(found -> found.group(1))
        .collect(Collectors.toSet());
  }

  /** The names of the concrete subclasses of a type in some packages of the type's jar. */
  protected static Set<String> subclassesOf(Class<?> type, String... packages) {
    Set<String> names = new TreeSet<>();
    try (JarFile jar =
        new JarFile(new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName().replace('/', '.').replaceFirst("\\.class$", "");
        if (Stream.of(packages)
            .anyMatch(prefix -> name.matches(Pattern.quote(prefix) + "\\.\\w+"))) {
          Class<?> found = Class.forName(name, false, type.getClassLoader());
          if (type.isAssignableFrom(found) && !Modifier.isAbstract(found.getModifiers())) {
            names.add(found.getSimpleName());
          }
        }
      }
    } catch (IOException | URISyntaxException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
    return names;
  }
}
