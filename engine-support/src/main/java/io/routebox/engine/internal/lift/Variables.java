package io.routebox.engine.internal.lift;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which of a script's variables hold one known value wherever they are used. */
final class Variables {
  /** The identity of the variables of which nothing is known. */
  static final Object UNKNOWN = new Object();

  private final Map<Object, Integer> assignments = new HashMap<>(Map.of(UNKNOWN, 2));
  private final Set<Object> declaredHere = new HashSet<>();
  private final Set<Object> usedElsewhere = new HashSet<>();

  Variables(Piece script) {
    visit(script);
  }

  private void visit(Piece piece) {
    switch (piece.kind) {
      case VARIABLE -> {
        if (!declaredHere.contains(piece.value)) {
          usedElsewhere.add(piece.value);
        }
      }
      case DECLARATION, ASSIGNMENT -> assignments.merge(piece.value, 1, Integer::sum);
      case PARAMETER -> usedElsewhere.add(piece.value);
      default -> {}
    }
    List<Object> declared = new ArrayList<>();
    for (Piece part : piece.parts) {
      visit(part);
      if (piece.kind == Piece.Kind.BLOCK
          && part.kind == Piece.Kind.DECLARATION
          && declaredHere.add(part.value)) {
        declared.add(part.value);
      }
    }
    declared.forEach(declaredHere::remove);
  }

  /** Whether a variable is given a value in one place, which comes before each of its uses. */
  boolean isDeclaredOnce(Object variable) {
    return assignments.getOrDefault(variable, 0) == 1 && !usedElsewhere.contains(variable);
  }

  /**
   * Whether reading a variable a little earlier than the script does gives the same, and cannot
   * fail.
   */
  boolean isSteady(Object variable) {
    return !assignments.containsKey(variable) || isDeclaredOnce(variable);
  }
}
