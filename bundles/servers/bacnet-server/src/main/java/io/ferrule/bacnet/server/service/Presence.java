package io.ferrule.bacnet.server.service;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Which virtual devices are there. One is silent while its field device is offline, and comes back
 * once all its polled points have been read.
 */
final class Presence {
  /** A point that the device never answers for must not hide all the others. */
  private static final long LONGEST_WAIT = Duration.ofSeconds(30).toNanos();

  private static final Duration PROBE = Duration.ofSeconds(10);

  private static final class Watch {
    private List<String> polled = List.of();
    private List<String> onDemand = List.of();
    private boolean present;
    private boolean wasOffline;
    private long offlineAt;
    private long probeAt;
  }

  private final Points points;
  private final Loop loop;
  private final Map<String, Watch> watches = new HashMap<>();
  private List<Node> nodes = List.of();

  Presence(Points points, Loop loop) {
    this.points = points;
    this.loop = loop;
  }

  void follow(Layout layout) {
    nodes = layout.virtualNodes();
    watches.keySet().retainAll(nodes.stream().map(Node::field).collect(Collectors.toSet()));
    for (Node node : nodes) {
      Map<Boolean, List<String>> byDemand =
          node.offers().values().stream()
              .filter(offer -> offer.info() != null && offer.readable())
              .map(Offer::point)
              .collect(Collectors.partitioningBy(points::readsOnDemand));
      Watch watch = watch(node);
      watch.onDemand = byDemand.getOrDefault(true, List.of());
      watch.polled = byDemand.getOrDefault(false, List.of());
    }
  }

  boolean isPresent(Node node) {
    return node.address() == null || watch(node).present;
  }

  /** Looks at every device, and gives those that have just come back. */
  List<Node> review() {
    List<Node> back = new ArrayList<>();
    for (Node node : nodes) {
      Watch watch = watch(node);
      boolean was = watch.present;
      watch.present = judge(node, watch);
      if (watch.present && !was) {
        back.add(node);
      }
    }
    return back;
  }

  void write(StoredFile.RowWriter out) {
    watches.forEach(
        (field, watch) -> {
          if (watch.present) {
            out.row("present", field);
          }
        });
  }

  void read(Fields row) {
    watch(row.text()).present = true;
  }

  private boolean judge(Node node, Watch watch) {
    Reading online =
        points.read(List.of(node.field() + "/" + StatusPoint.ONLINE.info().name())).get(0);
    if (Value.of(true).equals(online.value())) {
      return watch.present || isFresh(watch) || loop.now() - watch.offlineAt >= LONGEST_WAIT;
    }
    watch.wasOffline = true;
    watch.offlineAt = loop.now();
    return online.good() && watch.polled.isEmpty() && worthAsking(watch);
  }

  /** Staleness counts only after an outage, so that a swap of this bundle hides no device. */
  private boolean isFresh(Watch watch) {
    return points.read(watch.polled).stream()
        .map(Reading::quality)
        .allMatch(
            quality ->
                quality == Quality.GOOD
                    || quality == Quality.FAULT
                    || (quality == Quality.STALE && !watch.wasOffline));
  }

  /**
   * A device that is never polled shows that it is online only when it is asked. So it is there
   * until it fails to answer, and from then on we ask in the clients' place.
   */
  private boolean worthAsking(Watch watch) {
    List<String> first = watch.onDemand.stream().limit(1).toList();
    boolean failed =
        points.read(first).stream().anyMatch(reading -> reading.quality() == Quality.OFFLINE);
    if (failed && loop.now() - watch.probeAt >= 0) {
      watch.probeAt = loop.now() + PROBE.toNanos();
      points.refresh(first, PROBE);
    }
    return !failed;
  }

  private Watch watch(Node node) {
    return watch(node.field());
  }

  private Watch watch(String field) {
    return watches.computeIfAbsent(
        field,
        absent -> {
          Watch watch = new Watch();
          watch.offlineAt = loop.now();
          watch.probeAt = loop.now();
          return watch;
        });
  }
}
