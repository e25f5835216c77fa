package io.routebox.engine;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Defines the members of each {@link View}. */
final class ViewMembers {
  private static final Map<View, Map<String, ViewMember>> TABLE = new EnumMap<>(View.class);

  static {
    defineInvoker();
    defineUrl();
    defineInvocation();
    defineContext();
    TABLE.replaceAll((view, members) -> Collections.unmodifiableMap(members));
  }

  private ViewMembers() {}

  static Map<String, ViewMember> of(View view) {
    return requireNonNull(TABLE.get(view));
  }

  private static void defineInvoker() {
    define(View.INVOKER, "getUrl", 0, 0, (run, self, args) -> ((Provider) self).url());
    // Dubbo 2.6's name for the provider's own URL.
    Map<String, ViewMember> members = of(View.INVOKER);
    members.put("getProviderUrl", requireNonNull(members.get("getUrl")).alias("getProviderUrl"));
    define(
        View.INVOKER,
        "isAvailable",
        0,
        0,
        (run, self, args) ->
            run.read(new Read(Read.Kind.AVAILABLE, null, ((Provider) self).index())));
    define(View.INVOKER, "toString", 0, 0, (run, self, args) -> self.toString());
  }

  private static void defineUrl() {
    urlGetter("getProtocol", ServiceUrl::protocol);
    urlGetter("getHost", ServiceUrl::host);
    // Dubbo's getIp() resolves a host name. A rule must not cause a DNS query.
    urlGetter("getIp", ServiceUrl::host);
    urlGetter("getPort", ServiceUrl::port);
    urlGetter("getAddress", ServiceUrl::address);
    urlGetter("getPath", ServiceUrl::path);
    urlGetter("getServiceInterface", ServiceUrl::service);
    urlGetter("getServiceKey", ViewMembers::serviceKey);
    urlGetter("getGroup", url -> url.parameter("group"));
    urlGetter("getVersion", url -> url.parameter("version"));
    urlGetter("getApplication", url -> url.parameter("application"));
    urlGetter("getRemoteApplication", url -> url.parameter("remote.application"));
    urlGetter("getParameters", ServiceUrl::parameters);
    define(View.URL, "toMap", 0, 0, (run, self, args) -> toMap(run, (ServiceUrl) self));
    urlGetter("toString", ServiceUrl::toString);
    urlGetter("toFullString", ServiceUrl::toString);
    define(
        View.URL,
        "hasParameter",
        1,
        1,
        (run, self, args) -> !isEmpty(parameter(run, (ServiceUrl) self, text(args, 0))));
    define(
        View.URL,
        "getParameter",
        1,
        2,
        (run, self, args) -> orDefault(parameter(run, (ServiceUrl) self, text(args, 0)), args, 1));
    define(
        View.URL,
        "getMethodParameter",
        2,
        3,
        (run, self, args) -> {
          ServiceUrl url = (ServiceUrl) self;
          String own = url.parameter(text(args, 0) + "." + text(args, 1));
          return orDefault(isEmpty(own) ? url.parameter(text(args, 1)) : own, args, 2);
        });
  }

  private static void defineInvocation() {
    getter(View.INVOCATION, "getMethodName", run -> run.read(Read.METHOD));
    getter(View.INVOCATION, "getServiceName", run -> run.candidates().consumer().service());
    getter(
        View.INVOCATION,
        "getTargetServiceUniqueName",
        run -> serviceKey(run.candidates().consumer()));
    getter(View.INVOCATION, "getArguments", run -> new ArgumentViews.ListView(run, Read.ARGUMENTS));
    for (String name : List.of("getParameterTypes", "getParameterTypeNames")) {
      getter(View.INVOCATION, name, run -> new ArgumentViews.ListView(run, Read.PARAMETER_TYPES));
    }
    defineAttachments(View.INVOCATION);
  }

  private static void defineContext() {
    getter(View.CONTEXT, "getUrl", run -> run.candidates().consumer());
    getter(View.CONTEXT, "getConsumerUrl", run -> run.candidates().consumer());
    getter(View.CONTEXT, "getLocalHost", run -> run.candidates().consumer().host());
    // The static accessors of Dubbo's RpcContext, so that the class can be this view too.
    for (String name :
        List.of("getContext", "getClientAttachment", "getServerAttachment", "getServiceContext")) {
      getter(View.CONTEXT, name, run -> View.CONTEXT);
    }
    defineAttachments(View.CONTEXT);
  }

  private static void defineAttachments(View view) {
    getter(view, "getAttachments", run -> new ArgumentViews.MapView(run, Read.ATTACHMENTS));
    getter(view, "getObjectAttachments", run -> new ArgumentViews.MapView(run, Read.ATTACHMENTS));
    define(
        view,
        "getAttachment",
        1,
        2,
        (run, self, args) -> {
          String text = ArgumentViews.textOf(run.value(Read.ATTACHMENTS.entry(text(args, 0))));
          return args.size() > 1 && isEmpty(text) ? args.get(1) : text;
        });
    define(
        view,
        "getObjectAttachment",
        1,
        2,
        (run, self, args) -> {
          Object value = run.value(Read.ATTACHMENTS.entry(text(args, 0)));
          return args.size() > 1 && value == null ? args.get(1) : value;
        });
  }

  @SuppressWarnings("ReferenceEquality")
  private static @Nullable String parameter(Run run, ServiceUrl url, String name) {
    String value = url.parameter(name);
    return value == null && url == run.candidates().consumer() && name.equals("register.ip")
        ? url.host()
        : value;
  }

  /** It shows nothing that the policy denies by another name. */
  private static Map<String, String> toMap(Run run, ServiceUrl url) {
    List.of("Parameters", "Protocol", "Host", "Port", "Path")
        .forEach(part -> run.require("URL.get" + part));
    run.budget().charge(url.parameters().size());
    Map<String, String> all = new TreeMap<>(url.parameters());
    Map.of(
            "protocol",
            url.protocol(),
            "host",
            url.host(),
            "port",
            url.port() > 0 ? Integer.toString(url.port()) : "",
            "path",
            url.path())
        .forEach(
            (name, part) -> {
              if (!part.isEmpty()) {
                all.put(name, part);
              }
            });
    return Collections.unmodifiableMap(all);
  }

  private static String serviceKey(ServiceUrl url) {
    String group = url.parameter("group");
    String version = url.parameter("version");
    return (isEmpty(group) ? "" : group + "/")
        + url.service()
        + (isEmpty(version) ? "" : ":" + version);
  }

  /** A parameter's value in the type of the default, if the caller gave one. */
  private static @Nullable Object orDefault(
      @Nullable String value, List<?> args, int defaultIndex) {
    if (args.size() <= defaultIndex) {
      return value;
    }
    Object fallback = args.get(defaultIndex);
    if (value == null || value.isEmpty()) {
      return fallback;
    }
    if (fallback instanceof Boolean) {
      return Boolean.valueOf(value);
    }
    return fallback instanceof Number number ? parseLike(number, value) : value;
  }

  private static Object parseLike(Number model, String value) {
    try {
      boolean whole = model instanceof Integer || model instanceof Long;
      if (!whole || !value.chars().allMatch(c -> c == '-' || Character.isDigit(c))) {
        return Double.valueOf(value);
      }
      long number = Long.parseLong(value);
      return model instanceof Integer && number == (int) number
          ? (Object) (int) number
          : (Object) number;
    } catch (NumberFormatException e) {
      throw new RuleException(
          RuleError.Kind.FAILED, "the parameter's value '" + value + "' is not a number");
    }
  }

  private static boolean isEmpty(@Nullable String value) {
    return value == null || value.isEmpty();
  }

  private static String text(List<?> args, int index) {
    return String.valueOf(args.get(index));
  }

  private static void urlGetter(String name, Function<ServiceUrl, @Nullable Object> getter) {
    define(View.URL, name, 0, 0, (run, self, args) -> getter.apply((ServiceUrl) self));
  }

  private static void getter(View view, String name, Function<Run, Object> getter) {
    define(view, name, 0, 0, (run, self, args) -> getter.apply(run));
  }

  private static void define(View view, String name, int min, int max, ViewMember.Body body) {
    TABLE
        .computeIfAbsent(view, unused -> new LinkedHashMap<>())
        .put(name, new ViewMember(view + "." + name, name, min, max, body));
  }
}
