package io.routebox.integration;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes what programs can use of a class, a line for each thing. */
final class PublicApi {
  private PublicApi() {}

  /** Prints the lines for the classes named, from the class path that it is given. */
  public static void main(String[] names) throws ClassNotFoundException {
    for (String name : names) {
      of(name).forEach(System.out::println);
    }
  }

  static Set<String> of(String name) throws ClassNotFoundException {
    Class<?> type = Class.forName(name, false, PublicApi.class.getClassLoader());
    Set<String> lines = new TreeSet<>();
    if (!isVisible(type.getModifiers())
        || (type.getEnclosingClass() != null
            && !isVisible(type.getEnclosingClass().getModifiers()))) {
      return lines;
    }
    lines.add(type.isInterface() ? "interface" : "class");
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
      lines.add("extensible");
    }
    Stream.of(type.getDeclaredConstructors())
        .filter(PublicApi::isVisible)
        .forEach(constructor -> lines.add("new" + parametersOf(constructor)));
    for (Class<?> owner = type;
        owner != null && owner.getName().startsWith("io.routebox.");
        owner = owner.getSuperclass()) {
      Stream.concat(Stream.of(owner.getInterfaces()), Stream.ofNullable(owner.getSuperclass()))
          .filter(parent -> isVisible(parent.getModifiers()))
          .forEach(parent -> lines.add("is " + parent.getName()));
      Stream.of(owner.getDeclaredFields())
          .filter(PublicApi::isVisible)
          .forEach(field -> lines.add(describe(field)));
      for (Method method : owner.getDeclaredMethods()) {
        if (isVisible(method)) {
          lines.add(describe(method));
          if (Modifier.isAbstract(method.getModifiers())) {
            lines.add("abstract " + method.getName() + parametersOf(method));
          }
        }
      }
    }
    return lines.stream()
        .map(line -> name + " " + line)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static boolean isVisible(Member member) {
    return isVisible(member.getModifiers()) && !member.isSynthetic();
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String describe(Field field) {
    return modifiersOf(field) + field.getGenericType().getTypeName() + " " + field.getName();
  }

  private static String describe(Method method) {
    return modifiersOf(method)
        + method.getGenericReturnType().getTypeName()
        + " "
        + method.getName()
        + parametersOf(method);
  }

  private static String modifiersOf(Member member) {
    return Modifier.toString(
            member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC))
        + " ";
  }

  private static String parametersOf(Executable code) {
    return Stream.of(code.getGenericParameterTypes())
        .map(java.lang.reflect.Type::getTypeName)
        .collect(joining(", ", "(", code.isVarArgs() ? "...)" : ")"));
  }
}
