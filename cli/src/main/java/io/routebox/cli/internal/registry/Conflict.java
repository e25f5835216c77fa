package io.routebox.cli.internal.registry;

/** Someone else has changed the registry since it was read, so a change was not made. */
public final class Conflict extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean passing;

  /** A conflict that the user has to hear of. */
  public Conflict(String message) {
    super(message);
    passing = false;
  }

  /** A conflict after which the work can be done again. */
  Conflict() {
    super("someone else keeps changing the registry; nothing was changed, so try again");
    passing = true;
  }

  boolean isPassing() {
    return passing;
  }
}
