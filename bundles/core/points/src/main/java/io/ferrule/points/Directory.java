package io.ferrule.points;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Roster;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All devices, and the way from a full name to a point. */
final class Directory {
  private static final Reading UNDECLARED =
      new Reading(null, Quality.WAITING, "no running device has this point", 0, "");

  private final Map<String, Device> devices = new HashMap<>();
  private final News news;

  Directory(News news) {
    this.news = news;
  }

  List<String> names() {
    return devices.keySet().stream().sorted().toList();
  }

  @Nullable Device device(String name) {
    return devices.get(name);
  }

  @Nullable Slot slot(String fullName) {
    Device device = ownerOf(fullName, null);
    return device == null ? null : device.index().byFullName(fullName);
  }

  /** False once the point has been deleted, or declared again as another value. */
  boolean holds(Slot slot) {
    Device device = devices.get(slot.device().name());
    return device != null && device.index().byName(slot.name()) == slot;
  }

  Optional<PointInfo> info(String fullName) {
    Device device = ownerOf(fullName, null);
    if (device == null) {
      return Optional.empty();
    }
    Slot slot = device.index().byFullName(fullName);
    return slot != null
        ? Optional.of(slot.info())
        : Optional.ofNullable(statusPoint(device, fullName)).map(StatusPoint::info);
  }

  List<Reading> read(List<String> fullNames, long now) {
    List<Reading> readings = new ArrayList<>(fullNames.size());
    Device device = null;
    for (String fullName : fullNames) {
      device = ownerOf(fullName, device);
      readings.add(device == null ? UNDECLARED : read(device, fullName, now));
    }
    return readings;
  }

  /** Those of the points that have to be read before they are served. */
  List<Slot> due(List<String> fullNames, long now) {
    List<Slot> due = new ArrayList<>();
    Device device = null;
    for (String fullName : fullNames) {
      device = ownerOf(fullName, device);
      Slot slot = device == null ? null : device.index().byFullName(fullName);
      if (slot != null && slot.needsRefresh(now)) {
        due.add(slot);
      }
    }
    return due;
  }

  void declare(Declaration declaration, long now) {
    Device previous = devices.get(declaration.device());
    Device device =
        previous != null && previous.isSameBox(declaration)
            ? previous
            : new Device(declaration, news);
    devices.put(device.name(), device);
    device.declare(declaration, previous, now);
  }

  /** Deletes the driver's devices that are not on its roster. */
  void keepOnly(Roster roster) {
    for (Device device : List.copyOf(devices.values())) {
      if (device.driver().equals(roster.driver()) && !roster.devices().contains(device.name())) {
        devices.remove(device.name());
        news.deviceDeleted(device);
      }
    }
  }

  void sweep(long now) {
    devices.values().forEach(device -> device.sweep(now));
  }

  private static Reading read(Device device, String fullName, long now) {
    Slot slot = device.index().byFullName(fullName);
    if (slot != null) {
      return slot.read(now);
    }
    StatusPoint status = statusPoint(device, fullName);
    return status == null ? UNDECLARED : device.health().read(status, now);
  }

  private static @Nullable StatusPoint statusPoint(Device device, String fullName) {
    return Health.named(fullName.substring(device.name().length() + 1));
  }

  /** Neighbours in a request are mostly of one device, which spares cutting up their names. */
  private @Nullable Device ownerOf(String fullName, @Nullable Device likely) {
    if (likely != null && likely.owns(fullName)) {
      return likely;
    }
    int slash = fullName.indexOf('/');
    return slash < 0 ? null : devices.get(fullName.substring(0, slash));
  }
}
