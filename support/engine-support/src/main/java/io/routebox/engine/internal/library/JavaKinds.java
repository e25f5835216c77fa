package io.routebox.engine.internal.library;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.security.MessageDigest;
import java.text.SimpleDateFormat;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Calendar;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of Java value that a script can hold, and the classes that it can name. A catalog's
 * entry names a kind and a member, and the method that runs is that kind's, whatever the value's
 * class.
 */
public final class JavaKinds {
  /** All kinds, with each subtype before its supertypes. */
  public static final List<Class<?>> ALL =
      List.of(
          List.class,
          Deque.class,
          NavigableSet.class,
          Set.class,
          Collection.class,
          NavigableMap.class,
          Map.class,
          Map.Entry.class,
          Iterator.class,
          String.class,
          StringBuilder.class,
          Character.class,
          Boolean.class,
          BigInteger.class,
          BigDecimal.class,
          Number.class,
          Pattern.class,
          Matcher.class,
          Stream.class,
          IntStream.class,
          LongStream.class,
          DoubleStream.class,
          Collector.class,
          Optional.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class,
          Comparator.class,
          Predicate.class,
          Function.class,
          Random.class,
          Throwable.class,
          Instant.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          ZonedDateTime.class,
          OffsetDateTime.class,
          Duration.class,
          ZoneId.class,
          DayOfWeek.class,
          Month.class,
          ChronoUnit.class,
          DateTimeFormatter.class,
          Date.class,
          Calendar.class,
          TimeZone.class,
          SimpleDateFormat.class,
          TimeUnit.class,
          Locale.class,
          RoundingMode.class,
          UUID.class,
          CRC32.class,
          MessageDigest.class,
          Charset.class,
          Base64.Encoder.class,
          Base64.Decoder.class,
          HexFormat.class,
          JsonSlurper.class,
          PrintStream.class,
          Object.class);

  /** The classes that replace others', by the names that the catalog has for them. */
  private static final Map<String, Class<?>> SHIMS =
      Map.of(
          "routing",
          Routing.class,
          "org.apache.dubbo.common.utils.StringUtils",
          DubboStrings.class,
          "org.apache.dubbo.common.utils.CollectionUtils",
          DubboCollections.class,
          "org.apache.dubbo.common.utils.UrlUtils",
          DubboUrlUtils.class,
          "org.apache.dubbo.common.utils.NetUtils",
          DubboNet.class,
          "org.apache.dubbo.common.constants.CommonConstants",
          DubboConstants.class,
          "org.apache.dubbo.rpc.cluster.Constants",
          DubboConstants.Cluster.class,
          "com.alibaba.dubbo.common.Constants",
          DubboConstants.Alibaba.class,
          "groovy.json.JsonSlurper",
          JsonSlurper.class,
          "groovy.json.JsonOutput",
          JsonSlurper.Output.class);

  private static final Map<String, String> NAMES =
      SHIMS.entrySet().stream()
          .collect(
              Collectors.toUnmodifiableMap(entry -> entry.getValue().getName(), Map.Entry::getKey));

  private static final ClassValue<List<Class<?>>> LINEAGES =
      new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> type) {
          return ALL.stream()
              .filter(kind -> kind.isAssignableFrom(type.isArray() ? List.class : type))
              .toList();
        }
      };

  private JavaKinds() {}

  /** A value's kinds, the nearest first. An array counts as a list. */
  public static List<Class<?>> of(Object value) {
    return LINEAGES.get(value.getClass());
  }

  /**
   * The catalog's name for a class that a script wrote. Dubbo 2.6 had its helpers in another
   * package.
   */
  public static String canonical(String name) {
    return name.replace("com.alibaba.dubbo.common.utils.", "org.apache.dubbo.common.utils.");
  }

  public static @Nullable Class<?> shimFor(String name) {
    return SHIMS.get(canonical(name));
  }

  /** The class of a catalog's {@code type} entry. */
  public static Class<?> load(String name) {
    try {
      return SHIMS.containsKey(name)
          ? SHIMS.get(name)
          : Class.forName(name, false, JavaKinds.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("the catalog's type " + name + " does not exist", e);
    }
  }

  public static String nameOf(Class<?> type) {
    return nameOf(type.getName());
  }

  /** The catalog's name for a class of this JVM. */
  public static String nameOf(String className) {
    return NAMES.getOrDefault(className, className);
  }
}
