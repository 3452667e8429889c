package io.ferrule.console.status;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.Quality;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.JsonCodec;
import io.ferrule.console.points.LivePoint;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** States, statistics and point values in the text format of Prometheus, version 0.0.4. */
public final class PrometheusMetrics {
  /** The statistics that only ever rise. Others are untyped, unless their name ends in a unit. */
  private static final Set<String> COUNTERS =
      Set.of(
          "sent",
          "received",
          "dropped",
          "bytes-sent",
          "bytes-received",
          "bytes-dropped",
          "opens",
          "requests",
          "replies",
          "no-reply",
          "timeouts",
          "bad-frames",
          "refusals",
          "exceptions",
          "writes",
          "overruns");

  /** The format wants all the lines of one metric together. */
  private final Map<String, StringBuilder> families = new TreeMap<>();

  private PrometheusMetrics() {}

  public static HttpReply of(GatewayServices gateway, boolean values) throws HttpStatusException {
    PrometheusMetrics metrics = new PrometheusMetrics();
    List<InstanceInfo> instances = gateway.administration().overview().instances();
    instances.forEach(metrics::instance);
    Set<String> disabled =
        instances.stream()
            .filter(
                it ->
                    it.role().equals(Optional.of(Kind.Role.DEVICE))
                        && it.status().state() == Status.State.DISABLED)
            .map(InstanceInfo::name)
            .collect(Collectors.toSet());
    List<LivePoint> points =
        LivePoint.all(gateway.points()).stream()
            .filter(it -> it.info().access().readable())
            .toList();
    points.stream()
        .filter(point -> !point.isStatus() && !disabled.contains(point.device()))
        .collect(Collectors.groupingBy(LivePoint::device, TreeMap::new, Collectors.toList()))
        .forEach(metrics::qualities);
    if (values) {
      points.forEach(metrics::value);
    }
    return new HttpReply(200, "text/plain; version=0.0.4; charset=utf-8", "", metrics::writeTo);
  }

  private void instance(InstanceInfo instance) {
    String role = instance.role().map(JsonCodec::word).orElse("unknown");
    String name = label("name", instance.name());
    String labels = String.join(",", label("role", role), label("pid", instance.pid()), name);
    for (Status.State state : Status.State.values()) {
      family("state", "gauge", "1 for the state that a port, device or server is in")
          .add(
              labels + "," + label("state", JsonCodec.word(state)),
              instance.status().state() == state ? 1 : 0);
    }
    family(
            "configuration_refused",
            "gauge",
            "1 if its latest configuration is not the one that is running")
        .add(labels, instance.standing() == InstanceInfo.Standing.RUNNING ? 0 : 1);
    instance
        .status()
        .figures()
        .forEach((statistic, value) -> statistic(role, name, statistic, value));
  }

  private void statistic(String role, String labels, String statistic, long value) {
    String name = role + "_" + statistic.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "_");
    String help = "A value from the Statistics page";
    if (name.endsWith("_ms")) {
      family(name.replaceFirst("ms$", "seconds"), "gauge", help).add(labels, value / 1000.0);
    } else if (name.endsWith("_percent")) {
      family(name.replaceFirst("percent$", "ratio"), "gauge", help).add(labels, value / 100.0);
    } else if (COUNTERS.contains(statistic)) {
      family(name + "_total", "counter", help).add(labels, value);
    } else {
      family(name, "untyped", help).add(labels, value);
    }
  }

  private void qualities(String device, List<LivePoint> points) {
    for (Quality quality : Quality.values()) {
      family("points", "gauge", "How many of a device's points have each quality")
          .add(
              label("device", device) + "," + label("quality", JsonCodec.word(quality)),
              points.stream().filter(point -> point.reading().quality() == quality).count());
    }
  }

  private void value(LivePoint point) {
    if (point.reading().good() && Double.isFinite(point.number())) {
      family("point_value", "gauge", "A point's value, for as long as it is good")
          .add(
              String.join(
                  ",",
                  label("device", point.device()),
                  label("point", point.info().name()),
                  label("unit", point.info().unit())),
              point.number());
    }
  }

  private MetricFamily family(String suffix, String type, String help) {
    String name = "ferrule_" + suffix;
    StringBuilder lines = families.computeIfAbsent(name, any -> new StringBuilder());
    if (lines.isEmpty()) {
      lines.append("# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n");
    }
    return (labels, value) -> lines.append(name + "{" + labels + "} " + value + "\n");
  }

  private interface MetricFamily {
    void add(String labels, Number value);
  }

  private static String label(String name, String value) {
    return name
        + "=\""
        + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
        + "\"";
  }

  private void writeTo(OutputStream out) throws IOException {
    for (StringBuilder lines : families.values()) {
      out.write(lines.toString().getBytes(StandardCharsets.UTF_8));
    }
  }
}
