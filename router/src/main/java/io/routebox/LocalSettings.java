package io.routebox;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.policy.Policy;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A consumer's own settings, such as {@code routebox.policy}. Each comes from the first of these
 * that has it: a system property, an environment variable such as {@code ROUTEBOX_POLICY}, and the
 * application's own files.
 */
public final class LocalSettings {
  private static final String POLICY_RESOURCE = "routebox-policy.yaml";

  private final Function<String, @Nullable String> files;

  /**
   * Settings over an application's files.
   *
   * @param files must never ask a config centre, or whoever writes rules could choose the policy
   */
  public LocalSettings(Function<String, @Nullable String> files) {
    this.files = files;
  }

  /** A setting that is not blank, without the space around it. */
  public Optional<String> get(String key) {
    return Stream.<Supplier<@Nullable String>>of(
            () -> System.getProperty(key),
            () -> System.getenv(key.toUpperCase(Locale.ROOT).replace('.', '_')),
            () -> files.apply(key))
        .map(Supplier::get)
        .filter(value -> value != null && !value.isBlank())
        .findFirst()
        .map(String::strip);
  }

  /**
   * The policy that {@code routebox.policy} names; else the resource {@code routebox-policy.yaml},
   * or else the default one.
   *
   * @throws DocumentException if it cannot be read
   */
  public Policy policy() {
    ClassLoader classes =
        requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), LocalSettings.class.getClassLoader());
    return get("routebox.policy")
        .or(
            () ->
                Optional.ofNullable(classes.getResource(POLICY_RESOURCE))
                    .map(found -> "classpath:" + POLICY_RESOURCE))
        .map(Policy::load)
        .orElseGet(Policy::defaults);
  }
}
