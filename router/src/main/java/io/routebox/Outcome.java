package io.routebox;

import java.util.Locale;

/** The ways in which a rule can end for one call. */
public enum Outcome {
  /** Its result stands. */
  APPLIED,
  /** It is not for this call. */
  SKIPPED,
  /** It selected nobody and has no {@code force}, so it changed nothing. */
  VOIDED,
  /** It was refused, failed or passed a limit. */
  ERROR;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
