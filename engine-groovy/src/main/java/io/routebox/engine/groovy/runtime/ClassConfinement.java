package io.routebox.engine.groovy.runtime;

import groovyjarjarasm.asm.ClassReader;
import groovyjarjarasm.asm.ClassVisitor;
import groovyjarjarasm.asm.ClassWriter;
import groovyjarjarasm.asm.FieldVisitor;
import groovyjarjarasm.asm.MethodVisitor;
import groovyjarjarasm.asm.Opcodes;
import groovyjarjarasm.asm.Type;
import io.routebox.engine.Sandbox;
import io.routebox.engine.groovy.library.AllowedTypes;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.internal.source.Positions;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The second layer: copies a compiled class onto {@link ScriptBody} in place of Groovy's Script or
 * Closure, with each method through {@link MethodConfinement}. Groovy's runtime never sees the
 * result, so it keeps no metaclass that would hold the class in memory.
 */
public final class ClassConfinement extends ClassVisitor {
  static final String BODY = Type.getInternalName(ScriptBody.class);
  private static final Set<String> BOILERPLATE =
      Set.of("$getStaticMetaClass", "$getLookup", "main", "<clinit>");

  private final Sandbox sandbox;
  private final AllowedTypes types;
  private final Positions positions;
  private final Runnable checkBudget;
  private boolean isScript;

  private ClassConfinement(
      ClassWriter writer,
      Sandbox sandbox,
      AllowedTypes types,
      Positions positions,
      Runnable checkBudget) {
    super(Opcodes.ASM9, writer);
    this.sandbox = sandbox;
    this.types = types;
    this.positions = positions;
    this.checkBudget = checkBudget;
  }

  public static byte[] confine(
      byte[] compiled,
      Sandbox sandbox,
      AllowedTypes types,
      Positions positions,
      Runnable checkBudget) {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String one, String other) {
            return isOwn(one) || isOwn(other)
                ? "java/lang/Object"
                : super.getCommonSuperClass(one, other);
          }

          @Override
          protected ClassLoader getClassLoader() {
            return ClassConfinement.class.getClassLoader();
          }
        };
    new ClassReader(compiled)
        .accept(
            new ClassConfinement(writer, sandbox, types, positions, checkBudget),
            ClassReader.SKIP_FRAMES);
    return writer.toByteArray();
  }

  /** Whether a class is the script's, or one of its closures'. */
  static boolean isOwn(String name) {
    return name.equals(Language.SCRIPT_CLASS) || name.startsWith(Language.SCRIPT_CLASS + "$");
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      String parent,
      String[] interfaces) {
    isScript = name.equals(Language.SCRIPT_CLASS);
    if (!isOwn(name) || !parent.equals(isScript ? "groovy/lang/Script" : "groovy/lang/Closure")) {
      throw sandbox.denial(Language.NAME, "syntax.ClassNode").at(1, 1);
    }
    super.visit(
        version,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        name,
        null,
        BODY,
        null);
  }

  @Override
  public void visitInnerClass(String name, String outer, String simpleName, int access) {}

  @Override
  public void visitOuterClass(String owner, String name, String descriptor) {}

  /** A static field would carry state from run to run. */
  @Override
  public @Nullable FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object value) {
    return (access & Opcodes.ACC_STATIC) != 0
        ? null
        : super.visitField(access, name, descriptor, null, null);
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    boolean wanted =
        name.equals("<init>")
            ? !isScript || descriptor.equals("()V")
            : isScript ? !BOILERPLATE.contains(name) : name.equals("doCall");
    // The JVM itself calls a finalizer, on a thread of its own.
    if (name.equals("finalize")
        || (wanted && (access & (Opcodes.ACC_NATIVE | Opcodes.ACC_ABSTRACT)) != 0)) {
      throw sandbox.denial(Language.NAME, "a method such as " + name).at(1, 1);
    }
    if (!wanted) {
      return null;
    }
    MethodVisitor out =
        super.visitMethod(
            Opcodes.ACC_PUBLIC | (access & (Opcodes.ACC_STATIC | Opcodes.ACC_VARARGS)),
            name,
            descriptor,
            null,
            null);
    MethodConfinement confined =
        new MethodConfinement(new FrameBound(out, checkBudget), sandbox, types, positions);
    Stream.concat(
            Stream.of(Type.getArgumentTypes(descriptor)), Stream.of(Type.getReturnType(descriptor)))
        .forEach(confined::checkType);
    return confined;
  }
}
