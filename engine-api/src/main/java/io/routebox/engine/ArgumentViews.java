package io.routebox.engine;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The three kinds of {@link ArgumentView}. */
final class ArgumentViews {
  private ArgumentViews() {}

  static @Nullable Object of(Run run, Read read) {
    Object answer = run.read(read);
    if (answer instanceof Read.Shape shape) {
      return switch (shape) {
        case ABSENT, NULL -> null;
        case LIST -> new ListView(run, read);
        case MAP -> new MapView(run, read);
      };
    }
    return answer instanceof Read.Opaque opaque ? new ObjectView(run, read, opaque) : answer;
  }

  /** What Dubbo's {@code getAttachment} gives: null for a list, a map or an object. */
  static @Nullable String textOf(@Nullable Object value) {
    boolean hasText =
        value instanceof ObjectView view ? view.type().hasText() : !(value instanceof ArgumentView);
    return value != null && hasText ? value.toString() : null;
  }

  static final class ListView extends AbstractList<@Nullable Object>
      implements ArgumentView, RandomAccess {
    private final Run run;
    private final Read path;

    ListView(Run run, Read path) {
      this.run = run;
      this.path = path;
    }

    @Override
    public @Nullable Object get(int index) {
      return of(run, path.item(index));
    }

    @Override
    public int size() {
      int size = (Integer) run.read(new Read(Read.Kind.SIZE, path, null));
      run.budget().check(Limit.COLLECTION_SIZE, size);
      return size;
    }

    @Override
    public boolean isInstanceOf(Class<?> type) {
      return (Boolean) run.read(path.instanceOf(type));
    }

    @Override
    public @Nullable Object getter(String name) {
      throw new RuleException(RuleError.Kind.FAILED, "a list has no '" + name + "'");
    }
  }

  static final class MapView extends AbstractMap<Object, @Nullable Object> implements ArgumentView {
    private final Run run;
    private final Read path;

    MapView(Run run, Read path) {
      this.run = run;
      this.path = path;
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
      return of(run, path.entry(String.valueOf(key)));
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
      return run.read(path.entry(String.valueOf(key))) != Read.Shape.ABSENT;
    }

    @Override
    public Set<Object> keySet() {
      List<?> keys = (List<?>) run.read(new Read(Read.Kind.KEYS, path, null));
      run.budget().charge(keys.size());
      return Collections.unmodifiableSet(new LinkedHashSet<>(keys));
    }

    @Override
    public int size() {
      return keySet().size();
    }

    @Override
    public Set<Map.Entry<Object, @Nullable Object>> entrySet() {
      Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
      keySet().forEach(key -> copy.put(key, get(key)));
      return Collections.unmodifiableMap(copy).entrySet();
    }

    @Override
    public boolean isInstanceOf(Class<?> type) {
      return (Boolean) run.read(path.instanceOf(type));
    }

    @Override
    public @Nullable Object getter(String name) {
      String rest = name.replaceFirst("^(get|is)(?=\\p{Lu})", "");
      if (rest.equals(name)) {
        return get(name);
      }
      String key = Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
      // getURL() reads "URL", and isVip() reads "isVip" where JSON kept that name.
      return get(containsKey(key) ? key : containsKey(rest) ? rest : name);
    }

    @Override
    public @Nullable Object property(String name) {
      return get(name);
    }
  }

  /** Its text and its hash are the object's own, and so denied unless the policy lists them. */
  private record ObjectView(Run run, Read path, Read.Opaque type) implements ArgumentView {
    @Override
    public boolean isInstanceOf(Class<?> type) {
      return (Boolean) run.read(path.instanceOf(type));
    }

    @Override
    public @Nullable Object getter(String name) {
      return of(run, new Read(Read.Kind.ACCESSOR, path, name));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ObjectView view && path.equals(view.path);
    }

    @Override
    public int hashCode() {
      return type.hasText() ? toString().hashCode() : (Integer) requireNonNull(getter("hashCode"));
    }

    @Override
    public String toString() {
      return String.valueOf(getter("toString"));
    }
  }
}
