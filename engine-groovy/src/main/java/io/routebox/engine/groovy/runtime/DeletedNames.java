package io.routebox.engine.groovy.runtime;

import groovyjarjarasm.asm.ClassReader;
import groovyjarjarasm.asm.ClassVisitor;
import groovyjarjarasm.asm.Label;
import groovyjarjarasm.asm.MethodVisitor;
import groovyjarjarasm.asm.Opcodes;
import java.util.Set;

/**
 * Finds a local variable or a method that the lifted form has kept under its old name. A mention of
 * one that it has deleted compiles to a look-up by name, which {@link ScriptRun} watches for.
 */
public final class DeletedNames extends ClassVisitor {
  private final Set<Object> deleted;

  private DeletedNames(Set<Object> deleted) {
    super(Opcodes.ASM9);
    this.deleted = deleted;
  }

  /** Returns the class as it is, or throws. */
  public static byte[] check(byte[] compiled, Set<Object> deleted) {
    if (!deleted.isEmpty()) {
      new ClassReader(compiled).accept(new DeletedNames(deleted), ClassReader.SKIP_FRAMES);
    }
    return compiled;
  }

  private void check(String identity) {
    if (deleted.contains(identity)) {
      throw new IllegalStateException("the lifted form still has " + identity);
    }
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    boolean isBoilerplate = name.matches("main|<init>");
    check(name + "()");
    return new MethodVisitor(Opcodes.ASM9) {
      @Override
      public void visitLocalVariable(
          String variable, String type, String generic, Label start, Label end, int index) {
        if (!isBoilerplate) {
          check(variable);
        }
      }
    };
  }
}
