package io.routebox.rule;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Works out whom a YAML rule is for. */
final class YamlScopes {
  private static final Pattern INTERFACE = Pattern.compile("(?:[^.:*/]++\\.)++\\p{Lu}[^.:*/]*+");

  private YamlScopes() {}

  /**
   * Dubbo goes by the name of the node that holds a rule. Only without one does the rule's key
   * count.
   *
   * @param node the node's name without its suffix, if the text comes from one
   */
  static Scope of(Draft draft, Optional<String> node, Optional<String> written) {
    String key = requireNonNullElse(draft.key, "");
    String scope = written.map(word -> word.strip().toLowerCase(Locale.ROOT)).orElse("");
    if (!List.of("", "service", "application").contains(scope)) {
      draft.warn(
          "the scope '"
              + Text.shorten(scope, 40)
              + "' means nothing"
              + Text.didYouMean(scope, List.of("service", "application")));
    }
    boolean isScript = draft.kind.equals(Rule.SCRIPT);
    Scope byKey =
        key.isEmpty()
            ? Scope.EVERYONE
            : scope.equals("service")
                    || (!scope.equals("application") && isInterface(service(key).name()))
                ? service(key)
                : new Scope.Application(key, isScript);
    if (node.isEmpty()) {
      return byKey;
    }
    String name = node.get();
    Scope byNode =
        !isScript && (name.contains(":") || isInterface(service(name).name()))
            ? service(name)
            : new Scope.Application(name, isScript);
    if (!key.isEmpty() && !key.equals(name) && !byKey.equals(byNode)) {
      draft.warn(
          "the key says "
              + Text.shorten(key, 100)
              + ", but a rule is for whom its node is named after: "
              + Text.shorten(name, 100));
    }
    return byNode;
  }

  /**
   * Dubbo Admin writes {@code group*service:version}, and Dubbo 2.7's guide {@code
   * group:service:version}.
   */
  private static Scope.Service service(String key) {
    Scope.Service plain = Scope.Service.parse(key.replaceFirst("^([^*:/]++)\\*(?=[^*:])", "$1/"));
    if (key.contains("/") || isInterface(plain.name()) || !isInterface(plain.version())) {
      return plain;
    }
    // The three parts were read in the order name, version, group.
    String group = plain.name();
    String name = plain.version();
    String version = plain.group();
    return new Scope.Service(plain.host(), name, group, version);
  }

  private static boolean isInterface(String name) {
    return name.length() < 1000 && INTERFACE.matcher(name).matches();
  }
}
