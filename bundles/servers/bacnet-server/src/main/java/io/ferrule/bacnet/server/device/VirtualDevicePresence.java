package io.ferrule.bacnet.server.device;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Decides which virtual devices answer. One is silent while its field device is offline, and
 * answers again once all its polled points have been read.
 */
public final class VirtualDevicePresence {
  /**
   * The longest wait for those reads, so that one point that never answers cannot hide the device.
   */
  private static final long LONGEST_WAIT = Duration.ofSeconds(30).toNanos();

  private static final Duration PROBE = Duration.ofSeconds(10);

  private static final class PresenceState {
    private List<String> polled = List.of();
    private List<String> onDemand = List.of();
    private boolean present;
    private boolean wasOffline;
    private long offlineAt;
    private long probeAt;
  }

  private final Points points;
  private final Loop loop;
  private final Map<String, PresenceState> states = new HashMap<>();
  private List<ServedDevice> devices = List.of();

  public VirtualDevicePresence(Points points, Loop loop) {
    this.points = points;
    this.loop = loop;
  }

  void setLayout(ServerLayout layout) {
    devices = layout.virtualDevices();
    states
        .keySet()
        .retainAll(devices.stream().map(ServedDevice::fieldDevice).collect(Collectors.toSet()));
    for (ServedDevice device : devices) {
      Map<Boolean, List<String>> byDemand =
          device.pointObjects().values().stream()
              .filter(pointObject -> pointObject.info() != null && pointObject.readable())
              .map(PointObject::point)
              .collect(Collectors.partitioningBy(points::readsOnDemand));
      PresenceState state = stateOf(device);
      state.onDemand = byDemand.getOrDefault(true, List.of());
      state.polled = byDemand.getOrDefault(false, List.of());
    }
  }

  public boolean isPresent(ServedDevice device) {
    return device.address() == null || stateOf(device).present;
  }

  /** Checks every device, and returns those that have just come back. */
  public List<ServedDevice> review() {
    List<ServedDevice> back = new ArrayList<>();
    for (ServedDevice device : devices) {
      PresenceState state = stateOf(device);
      boolean was = state.present;
      state.present = checkPresence(device, state);
      if (state.present && !was) {
        back.add(device);
      }
    }
    return back;
  }

  public void write(StoredCsvFile.RowWriter out) {
    states.forEach(
        (field, state) -> {
          if (state.present) {
            out.row("present", field);
          }
        });
  }

  public void read(StoredRow row) {
    stateOf(row.text()).present = true;
  }

  private boolean checkPresence(ServedDevice device, PresenceState state) {
    Reading online =
        points.read(List.of(device.fieldDevice() + "/" + StatusPoint.ONLINE.info().name())).get(0);
    if (Value.of(true).equals(online.value())) {
      return state.present || isFresh(state) || loop.now() - state.offlineAt >= LONGEST_WAIT;
    }
    state.wasOffline = true;
    state.offlineAt = loop.now();
    return online.good() && state.polled.isEmpty() && onDemandDeviceIsPresent(state);
  }

  /**
   * Whether all polled points have been read. A stale one counts as unread only after an outage, so
   * that an update of this bundle hides no device.
   */
  private boolean isFresh(PresenceState state) {
    return points.read(state.polled).stream()
        .map(Reading::quality)
        .allMatch(
            quality ->
                quality == Quality.GOOD
                    || quality == Quality.FAULT
                    || (quality == Quality.STALE && !state.wasOffline));
  }

  /**
   * A device with only on-demand points shows that it is online only when it is read. So it counts
   * as present until a read fails. From then on the server reads it at intervals, because clients
   * cannot.
   */
  private boolean onDemandDeviceIsPresent(PresenceState state) {
    List<String> first = state.onDemand.stream().limit(1).toList();
    boolean failed =
        points.read(first).stream().anyMatch(reading -> reading.quality() == Quality.OFFLINE);
    if (failed && loop.now() - state.probeAt >= 0) {
      state.probeAt = loop.now() + PROBE.toNanos();
      points.refresh(first, PROBE);
    }
    return !failed;
  }

  private PresenceState stateOf(ServedDevice device) {
    return stateOf(device.fieldDevice());
  }

  private PresenceState stateOf(String field) {
    return states.computeIfAbsent(
        field,
        absent -> {
          PresenceState state = new PresenceState();
          state.offlineAt = loop.now();
          state.probeAt = loop.now();
          return state;
        });
  }
}
