package io.routebox.document;

/** A file or text that cannot be used. The message names the place and the cause. */
public final class DocumentException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final String reason;
  private final int line;
  private final int column;

  /** A fault of the document as a whole. */
  public DocumentException(String source, String reason) {
    this(source, 0, 0, reason);
  }

  /** A fault at a place. Lines and columns count from 1, and 0 stands for unknown. */
  public DocumentException(String source, int line, int column, String reason) {
    super(source + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "") + ": " + reason);
    this.reason = reason;
    this.line = line;
    this.column = column;
  }

  /** The cause, without the place. */
  public String reason() {
    return reason;
  }

  /** The line of the fault, or 0. */
  public int line() {
    return line;
  }

  /** The column of the fault, or 0. */
  public int column() {
    return column;
  }
}
