package io.routebox.engine.groovy;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import groovy.lang.GroovySystem;
import groovy.lang.MetaClass;
import io.routebox.engine.groovy.library.Builtins;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.library.Signatures;
import io.routebox.testkit.AllowlistContract;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;

final class GroovyAllowlistTest extends AllowlistContract {
  /** Signatures that only the sandbox's replacement of a method has, or a later JDK. */
  private static final Set<String> NOT_IN_JAVA_17 =
      Set.of(
          "java.lang.String.new(CharSequence)",
          "java.lang.String.join(CharSequence,Collection)",
          "java.util.Map.of(Object[])",
          "String.indexOf(int,int,int)",
          "String.indexOf(String,int,int)");

  @Override
  protected String language() {
    return "groovy";
  }

  @Override
  protected List<String> plainOutput(String script) {
    StringWriter out = new StringWriter();
    new GroovyShell(new Binding(new HashMap<>(Map.of("out", new PrintWriter(out)))))
        .evaluate(script);
    return out.toString().lines().toList();
  }

  @Override
  protected Set<String> nodeTypes() {
    return subclassesOf(
        ASTNode.class,
        "org.codehaus.groovy.ast",
        "org.codehaus.groovy.ast.expr",
        "org.codehaus.groovy.ast.stmt");
  }

  @Override
  protected Set<String> unseenNodeTypes() {
    return Set.of(
        // Base types, and parts that are checked with the node that holds them.
        "ASTNode",
        "AnnotatedNode",
        "Statement",
        "ModuleNode",
        "GenericsType",
        "ModifierNode",
        // Found only inside classes and annotations, which are refused whole.
        "AnnotationConstantExpression",
        "ConstructorNode",
        "EnumConstantClassNode",
        "FieldExpression",
        "FieldNode",
        "InnerClassNode",
        "InterfaceHelperClassNode",
        "MixinNode",
        "PropertyNode",
        "RecordComponentNode",
        // Made when names are resolved, and then checked as members.
        "ClassExpression",
        "StaticMethodCallExpression");
  }

  @Override
  protected boolean exists(String entry, String cost) {
    if (cost.equals("inherited")) {
      return true;
    }
    if (cost.equals("type")) {
      return JavaKinds.nameOf(JavaKinds.load(entry)).equals(entry);
    }
    String owner = entry.substring(0, entry.lastIndexOf('.'));
    String name = entry.substring(owner.length() + 1);
    if (cost.equals("constant")) {
      return Stream.of(JavaKinds.load(owner).getFields())
          .anyMatch(field -> field.getName().equals(name));
    }
    Set<String> listed = new HashSet<>(new Signatures(cost).listed());
    if (entry.equals("Script.field")) {
      return true;
    }
    if (listed.remove("") && Builtins.find(entry) == null) {
      return false;
    }
    if (listed.isEmpty()) {
      return true;
    }
    Class<?> type =
        Character.isLowerCase(owner.charAt(0))
            ? JavaKinds.load(owner)
            : JavaKinds.ALL.stream()
                .filter(kind -> kind.getSimpleName().equals(owner))
                .findFirst()
                .orElseThrow();
    List<Class<?>> types =
        type == Number.class
            ? List.of(
                Integer.class,
                Long.class,
                Short.class,
                Byte.class,
                Double.class,
                Float.class,
                BigInteger.class,
                BigDecimal.class,
                type)
            : List.of(
                type,
                type == List.class || type == Collection.class ? ArrayList.class : Object.class);
    if (GroovySystem.getVersion().startsWith("4.")) {
      // The catalog has the overloads of Groovy 5, some of which came with it.
      return types.stream().anyMatch(holder -> hasMemberNamed(holder, name))
          || listed.stream().allMatch(signature -> NOT_IN_JAVA_17.contains(entry + signature));
    }
    for (Class<?> holder : types) {
      MetaClass meta = GroovySystem.getMetaClassRegistry().getMetaClass(holder);
      Stream.concat(meta.getMethods().stream(), meta.getMetaMethods().stream())
          .filter(method -> method.getName().equals(name))
          .forEach(
              method -> listed.remove(Signatures.of(List.of(method.getNativeParameterTypes()))));
      Stream.<Executable>concat(Stream.of(holder.getMethods()), Stream.of(holder.getConstructors()))
          .filter(form -> name.equals(form instanceof Method ? form.getName() : "new"))
          .forEach(form -> listed.remove(Signatures.of(List.of(form.getParameterTypes()))));
    }
    return listed.stream().allMatch(signature -> NOT_IN_JAVA_17.contains(entry + signature));
  }

  private static boolean hasMemberNamed(Class<?> holder, String name) {
    MetaClass meta = GroovySystem.getMetaClassRegistry().getMetaClass(holder);
    return name.equals("new")
        || Stream.concat(meta.getMethods().stream(), meta.getMetaMethods().stream())
            .anyMatch(method -> method.getName().equals(name))
        || Stream.of(holder.getMethods()).anyMatch(method -> method.getName().equals(name));
  }
}
