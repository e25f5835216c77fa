package io.routebox.engine.js.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.internal.library.JavaCharge;
import io.routebox.engine.internal.library.JavaLibrary;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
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

  /** What the realm's own JavaScript starts from, as text, which crosses far faster than lists. */
  public Object settings() {
    Map<String, String> allowed = sandbox.allowed(Language.NAME);
    List<String> entries =
        sandbox.catalog(Language.NAME).stream()
            .filter(entry -> !entry.startsWith("syntax.") && !JAVAS.matcher(entry).matches())
            .toList();
    Set<String> owners = entries.stream().map(RealmCatalog::ownerOf).collect(toSet());
    String own =
        entries.stream()
            .map(entry -> jsonOf(entry, allowed.get(entry), owners.contains(entry)))
            .collect(joining(",", "[", "]"));
    String views =
        Stream.of(View.values())
            .flatMap(view -> view.members().values().stream().map(member -> jsonOf(view, member)))
            .collect(joining(",", "[", "]"));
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

  private static String ownerOf(String entry) {
    return entry.substring(0, Math.max(entry.lastIndexOf('.'), 0));
  }

  /** An entry's form is {@code denied}, {@code getter}, or its signature if it has one. */
  private static String jsonOf(String entry, @Nullable String words, boolean hasMembers) {
    Matcher signature = SIGNATURE.matcher(requireNonNullElse(words, ""));
    boolean signed = signature.find();
    return json(
        Map.of(
            "entry",
            entry,
            "owner",
            ownerOf(entry),
            "name",
            entry.substring(entry.lastIndexOf('.') + 1),
            "form",
            words == null
                ? "denied"
                : signed ? signature.group(1) : words.equals("getter") ? words : "",
            "priced",
            signed && signature.start() > 0,
            "hasMembers",
            hasMembers));
  }

  private String jsonOf(View view, ViewMember member) {
    return json(
        Map.of(
            "view", view.name(),
            "name", member.name(),
            "property", requireNonNullElse(member.property(), ""),
            "entry", member.entry(),
            "allowed", sandbox.allowed(Sandbox.VIEWS).containsKey(member.entry())));
  }

  /** The texts come from the catalogs, and need no escapes. */
  private static String json(Map<String, Object> fields) {
    StringJoiner object = new StringJoiner(",", "{", "}");
    fields.forEach(
        (name, value) ->
            object.add(
                '"' + name + "\":" + (value instanceof String ? "\"" + value + '"' : value)));
    return object.toString();
  }
}
