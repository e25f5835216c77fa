package io.routebox.document;

/** How large each kind of input may be. More is refused before it is parsed. */
public enum InputLimit {
  /** A policy file. */
  POLICY("a policy", 4),
  /** An approvals file. */
  APPROVALS("an approvals file", 8),
  /** A file with one script. */
  SCRIPT("a script file", 4),
  /** A file of rule URLs, conditions or YAML rules. */
  RULES("a rule file", 8),
  /** A list of providers. */
  PROVIDERS("a providers file", 16),
  /** A file of test cases. */
  CASES("a case file", 16),
  /** One line of a file of calls, which itself may have any length. */
  CALL("a call", 8),
  /** Any other text. */
  OTHER("a file", 32);

  private final String what;
  private final int megabytes;

  InputLimit(String what, int megabytes) {
    this.what = what;
    this.megabytes = megabytes;
  }

  /** The most bytes. */
  public int bytes() {
    return megabytes << 20;
  }

  /** What to say of an input that is past the limit. */
  public String complaint() {
    return "is larger than " + megabytes + " MB, which is the limit for " + what;
  }
}
