package io.ferrule.console.status;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.JsonCodec;
import io.ferrule.console.http.RequestFields;
import io.ferrule.console.points.LivePoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The routes that show ports, devices and servers, and their traces. */
public final class InstanceRoutes {
  private static final int MAX_SERVED = 500;
  private static final int MAX_FAULTS_OF_DEVICE = 3;

  private final GatewayServices gateway;

  public InstanceRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  /** An instance without its lists of points, which may be long. */
  record InstanceSummary(
      String pid,
      String name,
      Optional<Kind.Role> role,
      InstanceInfo.Standing standing,
      Status.State state,
      String detail,
      Map<String, Long> figures,
      List<Problem> problems,
      Map<String, String> keys,
      Set<String> secrets,
      Set<String> tables,
      String port,
      String protocol,
      String address,
      int points,
      boolean traces) {

    static InstanceSummary of(InstanceInfo instance, GatewayServices gateway) {
      Optional<PortUse> use = instance.portUse();
      return new InstanceSummary(
          instance.pid(),
          instance.name(),
          instance.role(),
          instance.standing(),
          instance.status().state(),
          instance.status().detail(),
          new TreeMap<>(instance.status().figures()),
          instance.problems(),
          new TreeMap<>(instance.keys()),
          new TreeSet<>(instance.secrets()),
          new TreeSet<>(instance.tables()),
          use.map(PortUse::port).orElse(instance.keys().getOrDefault("port", "")),
          use.map(PortUse::protocol).orElse(""),
          use.map(PortUse::address).orElse(instance.resource()),
          instance.points().size() + gateway.served(instance).size(),
          gateway
              .kind(instance.pid())
              .flatMap(kind -> kind.tracedFrames(instance.name(), Long.MAX_VALUE))
              .isPresent());
    }
  }

  record SiteOverview(
      List<InstanceSummary> instances,
      List<String> tables,
      List<Problem> problems,
      Map<String, Map<String, Integer>> qualities,
      Map<String, List<FaultyPoint>> faults) {}

  /** One of a device's first few points that are at fault or stale. */
  record FaultyPoint(String name, Quality quality, String reason) {}

  record DownloadLink(String id, String title) {}

  record InstanceDetail(
      InstanceSummary instance,
      List<PlannedRead> reads,
      List<DownloadLink> downloads,
      List<ServedPoint> served,
      boolean discovers) {}

  public HttpReply overview() throws HttpStatusException {
    Overview overview = gateway.administration().overview();
    Map<String, Map<String, Integer>> qualities = new TreeMap<>();
    Map<String, List<FaultyPoint>> faults = new TreeMap<>();
    Points points = gateway.points();
    for (LivePoint point : LivePoint.all(points)) {
      if (!point.isStatus() && (point.reading().good() || point.isFaulty(points))) {
        qualities
            .computeIfAbsent(point.device(), device -> new TreeMap<>())
            .merge(JsonCodec.word(point.reading().quality()), 1, Integer::sum);
        noteIfFaulty(point, faults);
      }
    }
    return HttpReply.json(
        new SiteOverview(
            overview.instances().stream().map(it -> InstanceSummary.of(it, gateway)).toList(),
            overview.tables(),
            overview.problems(),
            qualities,
            faults));
  }

  private static void noteIfFaulty(LivePoint point, Map<String, List<FaultyPoint>> faults) {
    Quality quality = point.reading().quality();
    if (quality == Quality.FAULT || quality == Quality.STALE) {
      List<FaultyPoint> first = faults.computeIfAbsent(point.device(), device -> new ArrayList<>());
      if (first.size() < MAX_FAULTS_OF_DEVICE) {
        first.add(new FaultyPoint(point.name(), quality, point.reading().reason()));
      }
    }
  }

  public HttpReply one(RequestFields query) throws HttpStatusException {
    InstanceInfo instance = gateway.instance(query);
    Optional<Kind<?>> kind = gateway.kind(instance.pid());
    return HttpReply.json(
        new InstanceDetail(
            InstanceSummary.of(instance, gateway),
            kind.map(it -> it.reads(instance.name())).orElse(List.of()),
            kind.stream()
                .flatMap(it -> it.downloads(instance.name()).stream())
                .map(download -> new DownloadLink(download.id(), download.title()))
                .toList(),
            gateway.served(instance).stream().limit(MAX_SERVED).toList(),
            gateway.discovery(instance.pid()).isPresent()));
  }

  public HttpReply trace(RequestFields query) throws HttpStatusException {
    long after = query.number("after", 0, Long.MAX_VALUE, 0);
    if (query.has("pid")) {
      String name = query.text("name");
      return HttpReply.json(
          gateway
              .kind(query.text("pid"))
              .flatMap(kind -> kind.tracedFrames(name, after))
              .orElseThrow(() -> HttpStatusException.missing("trace of", name)));
    }
    String port = query.text("port");
    if (gateway.ports().wire(port).isEmpty()) {
      throw HttpStatusException.missing("running port", port);
    }
    return HttpReply.json(gateway.ports().trace(port, after));
  }
}
