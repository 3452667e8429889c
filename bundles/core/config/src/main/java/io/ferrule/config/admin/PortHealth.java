package io.ferrule.config.admin;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps an open port from showing {@code ok} while the points that it carries are not good. */
final class PortHealth {
  private PortHealth() {}

  static List<InstanceInfo> addTo(List<InstanceInfo> instances) {
    Map<String, List<InstanceInfo>> faultyByPort = new HashMap<>();
    for (InstanceInfo instance : instances) {
      if (hasBadPoints(instance)) {
        instance
            .portUse()
            .ifPresent(
                use ->
                    faultyByPort
                        .computeIfAbsent(use.port(), port -> new ArrayList<>())
                        .add(instance));
      }
    }
    return instances.stream()
        .map(
            instance -> {
              List<InstanceInfo> faulty = faultyByPort.get(instance.name());
              return faulty != null
                      && instance.role().equals(Optional.of(Role.PORT))
                      && instance.status().state() == Status.State.OK
                  ? warned(instance, faulty)
                  : instance;
            })
        .toList();
  }

  private static boolean hasBadPoints(InstanceInfo instance) {
    Map<String, Long> statistics = instance.status().figures();
    return instance.role().equals(Optional.of(Role.DEVICE))
        && !statistics.isEmpty() // a device that does not run has none
        && (instance.status().state() == Status.State.DOWN
            || statistics.getOrDefault("points-stale", 0L) > 0
            || statistics.getOrDefault("points-fault", 0L) > 0);
  }

  private static InstanceInfo warned(InstanceInfo port, List<InstanceInfo> faulty) {
    InstanceInfo first = faulty.get(0);
    String detail =
        "device "
            + first.name()
            + (first.status().state() == Status.State.DOWN
                ? " is offline"
                : " has points that are not good")
            + (faulty.size() == 1
                ? ""
                : ", and " + (faulty.size() - 1) + " more on this port need attention")
            + (port.status().detail().isEmpty() ? "" : "; " + port.status().detail());
    return new InstanceInfo(
        port.pid(),
        port.name(),
        port.role(),
        port.standing(),
        new Status(Status.State.WARNING, detail, port.status().figures()),
        port.problems(),
        port.keys(),
        port.secrets(),
        port.tables(),
        port.portUse(),
        port.resource(),
        port.points(),
        port.served());
  }
}
