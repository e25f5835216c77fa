package io.routebox.engine.js.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.internal.library.JavaCharge;
import io.routebox.engine.internal.library.JavaLibrary;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The policy as a realm needs it. JavaScript's own entries are built in the realm, and Java's are
 * called through the library.
 */
public final class RealmCatalog {
  private static final Pattern SIGNATURE = Pattern.compile(" ?\\((\\S*)\\)");
  private static final Pattern JAVAS =
      Pattern.compile("(java\\.|routing|org\\.|com\\.).*(?<!RpcContext)");

  /** The realm answers these itself, on its own arrays and strings. */
  private static final List<String> QUICK =
      List.of(
          "List.size",
          "List.get",
          "List.add",
          "List.isEmpty",
          "String.equals",
          "String.isEmpty",
          "String.length",
          "String.contains",
          "String.name",
          "ArrayList.new");

  private final Sandbox sandbox;
  private final JavaLibrary library;
  private final Map<String, Price> prices = new ConcurrentHashMap<>();

  public RealmCatalog(Sandbox sandbox) {
    this.sandbox = sandbox;
    this.library = new JavaLibrary(sandbox, Language.NAME, kind -> kind.getName() + ".prototype.");
  }

  JavaLibrary library() {
    return library;
  }

  Price priceOf(String entry) {
    return prices.computeIfAbsent(
        entry,
        unused ->
            Price.of(
                SIGNATURE
                    .matcher(requireNonNull(sandbox.allowed(Language.NAME).get(entry)))
                    .replaceAll(""),
                JavaCharge.values()));
  }

  /**
   * Whether the policy allows a member of Java's, such as {@code List.size}, with all that it
   * inherits.
   */
  public static boolean allows(Sandbox sandbox, String member) {
    String type = member.substring(0, member.indexOf('.'));
    String name = member.substring(type.length());
    List<String> entries =
        switch (type) {
          case "List" ->
              List.of("java.util.List.prototype" + name, "java.util.Collection.prototype" + name);
          case "String" ->
              List.of("java.lang.String.prototype" + name, "java.lang.Object.prototype" + name);
          default -> List.of("java.util." + type, "java.util." + member);
        };
    return entries.stream()
        .filter(sandbox.catalog(Language.NAME)::contains)
        .allMatch(sandbox.allowed(Language.NAME)::containsKey);
  }

  /**
   * What the realm's own JavaScript starts from, as lines of text, which cross far faster than
   * lists.
   */
  public Object settings() {
    Map<String, String> allowed = sandbox.allowed(Language.NAME);
    String own =
        sandbox.catalog(Language.NAME).stream()
            .filter(entry -> !entry.startsWith("syntax.") && !JAVAS.matcher(entry).matches())
            .map(entry -> entry + " " + formOf(allowed.get(entry)))
            .collect(joining("\n"));
    String views =
        Stream.of(View.values())
            .flatMap(
                view ->
                    view.members().values().stream()
                        .map(
                            member ->
                                String.join(
                                    " ",
                                    view.name(),
                                    member.name(),
                                    requireNonNullElse(member.property(), ""),
                                    member.entry(),
                                    sandbox.allowed(Sandbox.VIEWS).containsKey(member.entry())
                                        ? "allowed"
                                        : "")))
            .collect(joining("\n"));
    return HostCalls.array(
        List.of(
            (int) sandbox.limit(Limit.CALL_DEPTH),
            (int) sandbox.limit(Limit.STRING_LENGTH),
            (int) sandbox.limit(Limit.COLLECTION_SIZE),
            own,
            views,
            QUICK.stream().filter(member -> allows(sandbox, member)).collect(joining(" ")),
            allowed.keySet().stream().filter(library::allowsType).collect(joining(" "))));
  }

  /** {@code denied}, {@code getter}, or the signature and whether there is a cost class. */
  private static String formOf(@Nullable String words) {
    if (words == null || words.equals("getter")) {
      return requireNonNullElse(words, "denied");
    }
    Matcher signature = SIGNATURE.matcher(words);
    return signature.find() ? signature.group(1) + (signature.start() > 0 ? " priced" : "") : "";
  }
}
