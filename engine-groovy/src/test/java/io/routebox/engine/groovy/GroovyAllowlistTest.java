package io.routebox.engine.groovy;

import static org.assertj.core.api.Assertions.assertThat;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import groovy.lang.GroovySystem;
import io.routebox.engine.groovy.library.Builtins;
import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.internal.library.JavaCharge;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.testkit.AllowlistContract;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;

final class GroovyAllowlistTest extends AllowlistContract {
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
    assertThat(Price.of(cost, JavaCharge.values())).isNotNull();
    if (Builtins.find(entry) != null || entry.equals("Script.field")) {
      return true;
    }
    Class<?> type =
        Character.isLowerCase(owner.charAt(0))
            ? JavaKinds.load(owner)
            : JavaKinds.ALL.stream()
                .filter(kind -> kind.getSimpleName().equals(owner))
                .findFirst()
                .orElseThrow();
    return Stream.of(
                type,
                Object.class,
                type == List.class ? ArrayList.class : type,
                type == Number.class ? Integer.class : type,
                type == Number.class ? BigDecimal.class : type)
            .map(GroovySystem.getMetaClassRegistry()::getMetaClass)
            .flatMap(
                meta -> Stream.concat(meta.getMethods().stream(), meta.getMetaMethods().stream()))
            .anyMatch(method -> method.getName().equals(name))
        || Stream.of(type.getMethods()).anyMatch(method -> method.getName().equals(name))
        || (name.equals("new") && type.getConstructors().length > 0);
  }
}
