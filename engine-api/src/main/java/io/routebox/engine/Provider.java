package io.routebox.engine;

/**
 * A provider as rules see it: an item of {@code invokers}.
 *
 * @param index its position in the router's whole provider list
 * @param url without the parameters that the policy hides
 */
public record Provider(int index, ServiceUrl url) {
  @Override
  public String toString() {
    return url.toString();
  }
}
