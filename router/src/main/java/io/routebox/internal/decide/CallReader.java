package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.policy.Policy;
import io.routebox.rule.Table;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the part of a call that a {@link Read} asks for. On the usual types it allocates nothing.
 */
public final class CallReader {
  /** How rules see the objects of a class that is no scalar, list or map. */
  private record ObjectType(Read.Opaque answer, boolean hasText, boolean readsAsText) {}

  /** By name, so that no read loads a class. */
  private static final ClassValue<Set<String>> SUPERTYPES =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          Set<String> names = new HashSet<>(List.of(type.getName(), Object.class.getName()));
          Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
              .forEach(parent -> names.addAll(get(parent)));
          if (type.isArray() && !type.getComponentType().isPrimitive()) {
            get(type.getComponentType())
                .forEach(name -> names.add(name.startsWith("[") ? "[" + name : "[L" + name + ";"));
          }
          return Set.copyOf(names);
        }
      };

  private final ClassValue<ObjectType> objectTypes;

  private final Policy policy;
  private final Accessors accessors;
  private final long maxKeys;
  private final Map<String, Table> tables;

  public CallReader(Policy policy) {
    this.policy = policy;
    this.accessors = new Accessors(policy.accessors());
    this.objectTypes = typesUnder(accessors);
    this.maxKeys = policy.limit(Limit.COLLECTION_SIZE);
    this.tables = Map.of();
  }

  private CallReader(CallReader other, Map<String, Table> tables) {
    this.policy = other.policy;
    this.accessors = other.accessors;
    this.objectTypes = other.objectTypes;
    this.maxKeys = other.maxKeys;
    this.tables = new HashMap<>(tables);
  }

  /** The reader for a rule that has these tables. */
  CallReader with(Map<String, Table> own) {
    return own.isEmpty() ? this : new CallReader(this, own);
  }

  private static ClassValue<ObjectType> typesUnder(Accessors accessors) {
    return new ClassValue<>() {
      @Override
      protected ObjectType computeValue(Class<?> type) {
        Read.Opaque answer = new Read.Opaque(type.getName());
        return new ObjectType(
            answer, answer.hasText(), answer.hasText() && !accessors.listsAnyOf(type));
      }
    };
  }

  /** The application's own object at a read, found from the top of the call. */
  Object find(Read read, Call call) {
    Read parent = read.parent();
    if (parent != null) {
      return findIn(find(parent, call), read);
    }
    return switch (read.kind()) {
      case METHOD -> call.method();
      case ARGUMENTS -> call.arguments();
      case PARAMETER_TYPES -> call.parameterTypes();
      case ATTACHMENTS -> call.attachments();
      case TABLE -> requireNonNullElse(tables.get(read.key()), Read.Shape.ABSENT);
      default -> Read.Shape.ABSENT;
    };
  }

  /** The application's own object at a read, given the one at its parent. */
  Object findIn(Object parent, Read read) {
    Object key = read.key();
    boolean attachments = requireNonNull(read.parent()).kind() == Read.Kind.ATTACHMENTS;
    Object found =
        switch (read.kind()) {
          case ITEM -> key instanceof Integer index ? item(parent, index) : Read.Shape.ABSENT;
          case SIZE -> size(parent);
          case INSTANCE ->
              key instanceof String name && isInstance(parent, requireNonNull(read.parent()), name);
          case ENTRY ->
              key instanceof String name && parent instanceof Map<?, ?> map
                  ? entry(map, name, attachments)
                  : key instanceof String name && parent instanceof Table table
                      ? table.get(name)
                      : Read.Shape.ABSENT;
          case KEYS ->
              new Keys(parent instanceof Map<?, ?> map ? keys(map, attachments) : List.of());
          case ACCESSOR ->
              key instanceof String name && answerFor(parent) instanceof Read.Opaque
                  ? name.equals("toString") && hasText(parent)
                      ? parent.toString()
                      : accessors.call(parent, name)
                  : Read.Shape.ABSENT;
          default -> Read.Shape.ABSENT;
        };
    return found == null ? Read.Shape.NULL : found;
  }

  /** Dubbo hands a script the arguments in an array, and the attachments in a HashMap. */
  private static boolean isInstance(Object value, Read read, String className) {
    Class<?> type =
        switch (read.kind()) {
          case ARGUMENTS -> Object[].class;
          case PARAMETER_TYPES -> Class[].class;
          case ATTACHMENTS -> HashMap.class;
          default ->
              value instanceof CallCopy.Copy copy
                  ? copy.original()
                  : value instanceof DescribedObject described
                      ? described.type().orElse(Object.class)
                      : value.getClass();
        };
    return SUPERTYPES.get(type).contains(className);
  }

  private record Keys(List<Object> scalars) {}

  /** The plain, immutable value that stands for one of the application's objects. */
  Object answerFor(Object value) {
    if (value instanceof String
        || value instanceof Integer
        || value instanceof Long
        || value instanceof Boolean
        || value instanceof Read.Shape
        || value instanceof Double) {
      return value;
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value instanceof Keys keys) {
      return keys.scalars();
    }
    if (value instanceof Map) {
      return Read.Shape.MAP;
    }
    if (value instanceof Collection || value.getClass().isArray()) {
      return Read.Shape.LIST;
    }
    if (value instanceof Short || value instanceof Byte) {
      return ((Number) value).intValue();
    }
    if (value instanceof Float) {
      return Double.valueOf(value.toString());
    }
    if (value instanceof Character) {
      return value.toString();
    }
    if (value.getClass() == BigInteger.class || value.getClass() == BigDecimal.class) {
      return value;
    }
    if (value instanceof DescribedObject described) {
      return new Read.Opaque(described.className());
    }
    ObjectType type = objectTypes.get(value.getClass());
    return type.readsAsText() ? value.toString() : type.answer();
  }

  private boolean hasText(Object value) {
    return objectTypes.get(value.getClass()).hasText();
  }

  private static int size(Object list) {
    return list instanceof Collection<?> items
        ? items.size()
        : list.getClass().isArray() ? java.lang.reflect.Array.getLength(list) : 0;
  }

  private static @Nullable Object item(Object list, int index) {
    if (index < 0 || index >= size(list)) {
      return Read.Shape.ABSENT;
    }
    if (list instanceof List<?> items) {
      return items.get(index);
    }
    if (list instanceof Collection<?> items) {
      Iterator<?> walk = items.iterator();
      for (int i = 0; i < index; i++) {
        walk.next();
      }
      return walk.next();
    }
    return list instanceof Object[] items ? items[index] : java.lang.reflect.Array.get(list, index);
  }

  private @Nullable Object entry(Map<?, ?> map, String name, boolean attachments) {
    if (attachments && policy.hidesAttachment(name)) {
      return Read.Shape.ABSENT;
    }
    if (attachments || map.isEmpty() || map.keySet().iterator().next() instanceof String) {
      Object value = map.get(name);
      if (value != null || map.containsKey(name)) {
        return value;
      }
      if (attachments || map.size() > 64) {
        return Read.Shape.ABSENT;
      }
    }
    // Numbers, enums and the JDK's value types as keys are found by their text.
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Object key = scalarKey(entry.getKey());
      if (key != null && key.toString().equals(name)) {
        return entry.getValue();
      }
    }
    return Read.Shape.ABSENT;
  }

  private List<Object> keys(Map<?, ?> map, boolean attachments) {
    if (map.size() > maxKeys) {
      throw Limit.COLLECTION_SIZE.exceeded(maxKeys);
    }
    List<Object> keys = new ArrayList<>();
    for (Object key : map.keySet()) {
      Object scalar = scalarKey(key);
      if (scalar != null && !(attachments && policy.hidesAttachment(scalar.toString()))) {
        keys.add(scalar);
      }
    }
    return List.copyOf(keys);
  }

  private @Nullable Object scalarKey(@Nullable Object key) {
    Object answer = key == null ? null : hasText(key) ? key.toString() : answerFor(key);
    return answer instanceof Read.Shape || answer instanceof Read.Opaque ? null : answer;
  }
}
