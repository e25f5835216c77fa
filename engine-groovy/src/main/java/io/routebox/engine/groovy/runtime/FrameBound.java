package io.routebox.engine.groovy.runtime;

import groovyjarjarasm.asm.Label;
import groovyjarjarasm.asm.MethodVisitor;
import groovyjarjarasm.asm.Opcodes;
import io.routebox.engine.internal.run.Bounds;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Measures a method as it is written, and refuses it before its stack frames are worked out, which
 * nothing can stop. That carries the type of every variable along every edge between blocks, and
 * does so again whenever an assignment has widened one.
 */
final class FrameBound extends MethodVisitor {
  private static final long MAX_TYPES_IN_A_PASS = 4_000_000;
  private static final long MAX_TYPES_IN_ALL_PASSES = 200_000_000;

  private final Runnable checkBudget;
  private final Map<Label, Integer> handlersFrom = new HashMap<>();
  private final BitSet assigned = new BitSet();
  private final BitSet reassigned = new BitSet();
  private int handlers;
  private long edges = 1;

  FrameBound(MethodVisitor out, Runnable checkBudget) {
    super(Opcodes.ASM9, out);
    this.checkBudget = checkBudget;
  }

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
    handlersFrom.merge(start, 1, Integer::sum);
    handlersFrom.merge(end, -1, Integer::sum);
    super.visitTryCatchBlock(start, end, handler, type);
  }

  @Override
  public void visitLabel(Label label) {
    Integer change = handlersFrom.get(label);
    if (change != null) {
      handlers += change;
      endBlock(1);
    }
    super.visitLabel(label);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    if (opcode >= Opcodes.ISTORE) {
      (assigned.get(variable) ? reassigned : assigned).set(variable);
      // A handler has to see each state of the variables.
      endBlock(handlers > 0 ? 1 : 0);
    }
    super.visitVarInsn(opcode, variable);
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    endBlock(2);
    super.visitJumpInsn(opcode, target);
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
    endBlock(targets.length + 1);
    super.visitTableSwitchInsn(min, max, otherwise, targets);
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
    endBlock(targets.length + 1);
    super.visitLookupSwitchInsn(otherwise, keys, targets);
  }

  private void endBlock(int ways) {
    edges += ways * (1L + handlers);
  }

  @Override
  public void visitMaxs(int stack, int variables) {
    checkBudget.run();
    long types = edges * assigned.length();
    if (types > MAX_TYPES_IN_A_PASS || types * reassigned.cardinality() > MAX_TYPES_IN_ALL_PASSES) {
      throw Bounds.passed(
              "more variables and branches in one method than Groovy compiles in time; split it into methods")
          .at(1, 1);
    }
    super.visitMaxs(stack, variables);
  }
}
