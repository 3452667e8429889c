package io.ferrule.console;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Shows ports, devices and servers. */
final class Instances {
  private static final int MOST_SERVED = 500;

  private final Gateway gateway;

  Instances(Gateway gateway) {
    this.gateway = gateway;
  }

  /** An instance without its lists of points, which may be long. */
  record Summary(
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
      int points) {

    static Summary of(InstanceInfo instance) {
      Optional<PortUse> use = instance.portUse();
      return new Summary(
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
          instance.points().size() + instance.served().size());
    }
  }

  record Site(
      List<Summary> instances,
      List<String> tables,
      List<Problem> problems,
      Map<String, Map<String, Integer>> qualities) {}

  record Link(String id, String title) {}

  record Detail(
      Summary instance,
      List<PlannedRead> reads,
      List<Link> downloads,
      List<ServedPoint> served,
      boolean discovers) {}

  Reply overview() throws Refusal {
    Overview overview = gateway.administration().overview();
    Map<String, Map<String, Integer>> qualities = new TreeMap<>();
    Points points = gateway.points();
    for (Live point : Live.all(points)) {
      if (!point.isStatus() && (point.reading().good() || point.isAmiss(points))) {
        qualities
            .computeIfAbsent(point.device(), device -> new TreeMap<>())
            .merge(Json.word(point.reading().quality()), 1, Integer::sum);
      }
    }
    return Reply.json(
        new Site(
            overview.instances().stream().map(Summary::of).toList(),
            overview.tables(),
            overview.problems(),
            qualities));
  }

  Reply one(Fields query) throws Refusal {
    InstanceInfo instance = gateway.instance(query);
    Optional<Kind<?>> kind = gateway.kind(instance.pid());
    return Reply.json(
        new Detail(
            Summary.of(instance),
            kind.map(it -> it.reads(instance.name())).orElse(List.of()),
            kind.stream()
                .flatMap(it -> it.downloads(instance.name()).stream())
                .map(download -> new Link(download.id(), download.title()))
                .toList(),
            instance.served().stream().limit(MOST_SERVED).toList(),
            gateway.discovery(instance.pid()).isPresent()));
  }

  Reply trace(Fields query) throws Refusal {
    String port = query.text("port");
    if (gateway.ports().wire(port).isEmpty()) {
      throw Refusal.missing("running port", port);
    }
    return Reply.json(gateway.ports().trace(port, query.number("after", 0, Long.MAX_VALUE, 0)));
  }
}
