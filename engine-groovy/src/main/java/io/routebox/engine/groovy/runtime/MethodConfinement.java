package io.routebox.engine.groovy.runtime;

import groovyjarjarasm.asm.Handle;
import groovyjarjarasm.asm.Label;
import groovyjarjarasm.asm.MethodVisitor;
import groovyjarjarasm.asm.Opcodes;
import groovyjarjarasm.asm.Type;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.groovy.library.AllowedTypes;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.internal.source.Positions;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Groovy's second layer, for one method. The technique is bytecode rewriting, which makes an inline
 * reference monitor: every dynamic call is linked to the {@link Gate} in place of Groovy's runtime,
 * and every loop pays a step. In outline:
 *
 * <pre>
 * as Groovy compiles it                    as it runs
 * loop: invokedynamic size, IndyInterface  loop: invokedynamic size, ConfinedCalls.link
 *       goto loop                                invokestatic ConfinedCalls.step
 *                                                goto loop
 * </pre>
 *
 * <p>This is an allowlist too. A call, a field or a type that it does not know refuses the script,
 * so a fault in the checks of the syntax is not enough to get out.
 */
final class MethodConfinement extends MethodVisitor {
  private static final String HOOKS = Type.getInternalName(ConfinedCalls.class);
  private static final String RUNTIME = "org/codehaus/groovy/runtime/";
  private static final Handle LINK =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          HOOKS,
          "link",
          MethodType.methodType(
                  CallSite.class,
                  MethodHandles.Lookup.class,
                  String.class,
                  MethodType.class,
                  String.class,
                  int.class)
              .toMethodDescriptorString(),
          false);

  /**
   * Groovy's static helpers, each of which has to have its replacement in {@link ConfinedCalls}.
   */
  private static final Set<String> REDIRECTED =
      Set.of(
          RUNTIME + "ScriptBytecodeAdapter",
          RUNTIME + "typehandling/ShortTypeHandling",
          RUNTIME + "typehandling/DefaultTypeTransformation");

  private static final Set<String> REPLACEMENTS =
      Stream.of(ConfinedCalls.class.getDeclaredMethods())
          .filter(method -> Modifier.isPublic(method.getModifiers()))
          .map(method -> method.getName() + Type.getMethodDescriptor(method))
          .collect(Collectors.toUnmodifiableSet());

  /**
   * What the compiler itself calls directly: boxing, shared variables and the for loop's iterator.
   */
  private static final Pattern PLUMBING =
      Pattern.compile(
          "java/lang/(Boolean|Byte|Character|Short|Integer|Long|Float|Double)\\.(valueOf\\([ZBCSIJFD]\\)|[a-z]+Value\\(\\)).*"
              + "|groovy/lang/Reference\\.(<init>|get|set)\\(.*|java/util/Iterator\\.(hasNext|next)\\(\\).*|java/util/ArrayList\\.<init>\\(\\)V");

  private static final Set<String> PLUMBING_TYPES =
      Set.of(
          "groovy.lang.Reference",
          "java.util.Iterator",
          "java.util.ArrayList",
          "java.lang.Class",
          "java.lang.Throwable",
          "java.lang.String",
          "java.lang.Void");

  private final Sandbox sandbox;
  private final AllowedTypes types;
  private final Positions positions;
  private final Set<Label> passed = new HashSet<>();
  private final Map<Label, List<Label>> rangeEndsByHandler = new HashMap<>();
  private int line;

  MethodConfinement(MethodVisitor out, Sandbox sandbox, AllowedTypes types, Positions positions) {
    super(Opcodes.ASM9, out);
    this.sandbox = sandbox;
    this.types = types;
    this.positions = positions;
  }

  private RuleException denial(String what) {
    return positions.at(
        sandbox.denial(Language.NAME, what.replace('/', '.')), positions.offsetOfCode(line));
  }

  private void hook(String name, String descriptor) {
    super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOKS, name, descriptor, false);
  }

  void checkType(Type type) {
    String name = (type.getSort() == Type.ARRAY ? type.getElementType() : type).getClassName();
    if (!types.allows(name) && !PLUMBING_TYPES.contains(name) && !ClassConfinement.isOwn(name)) {
      throw denial(name);
    }
  }

  @Override
  public void visitLineNumber(int number, Label start) {
    line = number;
    super.visitLineNumber(number, start);
  }

  @Override
  public void visitLocalVariable(
      String name, String descriptor, String signature, Label start, Label end, int index) {}

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
    if (type != null) {
      checkType(Type.getObjectType(type));
    }
    rangeEndsByHandler.computeIfAbsent(handler, unused -> new ArrayList<>()).add(end);
    super.visitTryCatchBlock(start, end, handler, type);
  }

  @Override
  public void visitLabel(Label label) {
    passed.add(label);
    super.visitLabel(label);
    List<Label> ends = rangeEndsByHandler.get(label);
    if (ends != null) {
      // A handler inside or before its own range would be a loop with no counter.
      if (!passed.containsAll(ends)) {
        throw denial("a handler that catches its own exceptions");
      }
      super.visitInsn(Opcodes.DUP);
      hook("caught", "(Ljava/lang/Throwable;)V");
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    if (passed.contains(target)) {
      hook("step", "()V");
    }
    super.visitJumpInsn(opcode, target);
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
    throw denial("a static switch");
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
    throw denial("a static switch");
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == Opcodes.MONITORENTER || opcode == Opcodes.MONITOREXIT) {
      throw denial("syntax.SynchronizedStatement");
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    if (opcode == Opcodes.NEWARRAY) {
      hook("arraySize", "(I)I");
    }
    super.visitIntInsn(opcode, operand);
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    throw denial("an array of several dimensions");
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode == Opcodes.CHECKCAST
        && (type.equals("groovy/lang/GroovyObject")
            || ClassConfinement.isOwn(type)
            || type.startsWith(RUNTIME + "wrappers/"))) {
      return;
    }
    checkType(Type.getObjectType(type));
    if (opcode == Opcodes.INSTANCEOF) {
      super.visitLdcInsn(Type.getObjectType(type));
      hook("isInstance", "(Ljava/lang/Object;Ljava/lang/Class;)Z");
      return;
    }
    if (opcode == Opcodes.ANEWARRAY) {
      hook("arraySize", "(I)I");
    }
    super.visitTypeInsn(opcode, type);
  }

  @Override
  public void visitLdcInsn(Object constant) {
    if (constant instanceof Type type) {
      checkType(type);
    } else if (!(constant instanceof String || constant instanceof Number)) {
      throw denial("a dynamic constant");
    }
    super.visitLdcInsn(constant);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean own =
        ClassConfinement.isOwn(owner) && (opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD);
    if (!own
        && !(opcode == Opcodes.GETSTATIC
            && owner.startsWith("java/lang/")
            && name.matches("TYPE|TRUE|FALSE"))) {
      throw denial(owner + "." + name);
    }
    super.visitFieldInsn(opcode, owner, name, descriptor);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String kind, String descriptor, Handle bootstrap, Object... arguments) {
    if (!bootstrap.getOwner().equals("org/codehaus/groovy/vmplugin/v8/IndyInterface")) {
      throw denial(bootstrap.getOwner());
    }
    Type result = Type.getReturnType(descriptor);
    checkType(result);
    // The verifier need not know what is passed, and the script's classes are no longer Groovy's.
    Type[] passedTypes =
        Stream.of(Type.getArgumentTypes(descriptor))
            .map(type -> type.getSort() >= Type.ARRAY ? Type.getType(Object.class) : type)
            .toArray(Type[]::new);
    super.visitInvokeDynamicInsn(
        kind, Type.getMethodDescriptor(result, passedTypes), LINK, arguments);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    String member = owner + "." + name + descriptor;
    String plain =
        descriptor.replaceAll(
            "L(groovy/lang/GroovyObject|" + RUNTIME + "wrappers/\\w+);", "Ljava/lang/Object;");
    if (REDIRECTED.contains(owner) && REPLACEMENTS.contains(name + plain)) {
      hook(name, plain);
    } else if (member.equals("groovy/lang/Script.<init>()V")
        || member.equals("groovy/lang/Closure.<init>(Ljava/lang/Object;Ljava/lang/Object;)V")) {
      super.visitMethodInsn(opcode, ClassConfinement.BODY, name, descriptor, false);
    } else if (name.equals("getThisObject")
        && (ClassConfinement.isOwn(owner) || owner.equals("groovy/lang/Closure"))) {
      super.visitMethodInsn(Opcodes.INVOKEVIRTUAL, ClassConfinement.BODY, name, descriptor, false);
    } else if (ClassConfinement.isOwn(owner)) {
      if (!name.equals("<init>")) {
        hook("step", "()V");
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      if (name.equals("<init>")) {
        hook("closure", "(L" + ClassConfinement.BODY + ";)Lgroovy/lang/Closure;");
      }
    } else if (member.equals("java/util/ArrayList.add(Ljava/lang/Object;)Z")) {
      hook("spreadInto", "(Ljava/util/ArrayList;Ljava/lang/Object;)Z");
    } else if (PLUMBING.matcher(member).matches()) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    } else {
      throw denial(owner + "." + name);
    }
  }
}
