package io.ferrule.points.state;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.WriteRules;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All devices. Finds a point by its full name. */
public final class PointDirectory {
  private static final String DISABLED = "the device is disabled";
  private static final Reading UNDECLARED =
      new Reading(null, Quality.WAITING, "no running device has this point", 0, "");

  private final Map<String, DeviceState> devices = new HashMap<>();
  private final Map<String, WriteRules> nextRules = new HashMap<>();
  private final Function<String, Optional<String>> endpoints;
  private final PendingChanges pendingChanges;
  private Set<String> disabled = Set.of();

  /** The devices that were declared as disabled, and not by a driver since. */
  private final Set<String> withoutDriver = new HashSet<>();

  /** {@code endpoints} gives where a port leads, by its name. */
  public PointDirectory(
      PendingChanges pendingChanges, Function<String, Optional<String>> endpoints) {
    this.endpoints = endpoints;
    this.pendingChanges = pendingChanges;
  }

  public List<String> names() {
    return devices.keySet().stream().sorted().toList();
  }

  public @Nullable DeviceState device(String name) {
    return devices.get(name);
  }

  public @Nullable PointState point(String fullName) {
    DeviceState device = ownerOf(fullName, null);
    return device == null ? null : device.index().byFullName(fullName);
  }

  /** False once the point has been deleted, or declared again as another value. */
  public boolean holds(PointState state) {
    DeviceState device = devices.get(state.device().name());
    return device != null && device.index().byName(state.name()) == state;
  }

  public Optional<PointInfo> info(String fullName) {
    DeviceState device = ownerOf(fullName, null);
    if (device == null) {
      return Optional.empty();
    }
    PointState state = device.index().byFullName(fullName);
    return state != null
        ? Optional.of(state.info())
        : Optional.ofNullable(statusPoint(device, fullName)).map(StatusPoint::info);
  }

  public List<Reading> read(List<String> fullNames, long now) {
    List<Reading> readings = new ArrayList<>(fullNames.size());
    DeviceState device = null;
    for (String fullName : fullNames) {
      device = ownerOf(fullName, device);
      readings.add(device == null ? UNDECLARED : read(device, fullName, now));
    }
    return readings;
  }

  /** The points with these names, in their order, without those that no device has. */
  public List<PointState> points(List<String> fullNames) {
    List<PointState> found = new ArrayList<>(fullNames.size());
    DeviceState device = null;
    for (String fullName : fullNames) {
      device = ownerOf(fullName, device);
      PointState state = device == null ? null : device.index().byFullName(fullName);
      if (state != null) {
        found.add(state);
      }
    }
    return found;
  }

  /** Keeps the rules for the device's next declaration. */
  public void expect(WriteRules rules) {
    nextRules.put(rules.device(), rules);
  }

  /**
   * Replaces a device by a new one with the same points if its port leads elsewhere. Its driver may
   * be stopped, so this does not wait for a declaration.
   *
   * @return whether it was replaced
   */
  public boolean replaceIfMoved(String name, long now) {
    DeviceState device = devices.get(name);
    if (device == null || device.staysAt(endpoints.apply(device.port()))) {
      return false;
    }
    declare(device.declaration(), device.writeRules().get(), now);
    if (isDisabled(name)) {
      markOffline(Objects.requireNonNull(devices.get(name)), DISABLED, now);
    }
    return true;
  }

  public void declare(Declaration declaration, long now) {
    WriteRules rules = nextRules.remove(declaration.device());
    if (!isDisabled(declaration.device())) {
      withoutDriver.remove(declaration.device());
      declare(declaration, rules, now);
    }
  }

  /** Whatever a driver still says of a disabled device is ignored. */
  public boolean isDisabled(String device) {
    return disabled.contains(device);
  }

  /** Keeps the points of these devices, offline, so that servers keep their addresses. */
  public void disable(DisabledDevices message, long now) {
    disabled = message.disabled().stream().map(Declaration::device).collect(Collectors.toSet());
    message.disabled().forEach(declaration -> declare(declaration, null, now));
    withoutDriver.addAll(disabled);
    withoutDriver.retainAll(devices.keySet());
    for (DeviceState device : List.copyOf(devices.values())) {
      if (withoutDriver.contains(device.name()) && message.configured().contains(device.name())) {
        markOffline(
            device, isDisabled(device.name()) ? DISABLED : "not read since it was enabled", now);
      } else if (withoutDriver.remove(device.name())) {
        delete(device);
      }
    }
  }

  private static void markOffline(DeviceState device, String why, long now) {
    device.take(new DeviceStatus(device.name(), false, why, 0, 0), now);
  }

  private void delete(DeviceState device) {
    devices.remove(device.name());
    pendingChanges.deviceDeleted(device);
  }

  private void declare(Declaration declaration, @Nullable WriteRules rules, long now) {
    Optional<String> endpoint = endpoints.apply(declaration.port());
    DeviceState previous = devices.get(declaration.device());
    DeviceState device =
        previous != null && previous.isSameDevice(declaration) && previous.staysAt(endpoint)
            ? previous
            : new DeviceState(declaration, pendingChanges);
    device.staysAt(endpoint);
    device.writeRules().set(rules);
    devices.put(device.name(), device);
    device.declare(declaration, previous, now);
  }

  /** Deletes the driver's devices that are not on its roster. */
  public void keepOnly(Roster roster) {
    for (DeviceState device : List.copyOf(devices.values())) {
      if (device.driver().equals(roster.driver())
          && !roster.devices().contains(device.name())
          && !withoutDriver.contains(device.name())) {
        delete(device);
      }
    }
  }

  public void sweep(long now) {
    devices.values().forEach(device -> device.sweep(now));
  }

  private static Reading read(DeviceState device, String fullName, long now) {
    PointState state = device.index().byFullName(fullName);
    if (state != null) {
      return state.read(now);
    }
    StatusPoint status = statusPoint(device, fullName);
    return status == null ? UNDECLARED : device.health().read(status, now);
  }

  private static @Nullable StatusPoint statusPoint(DeviceState device, String fullName) {
    return DeviceHealth.named(fullName.substring(device.name().length() + 1));
  }

  /**
   * Tries {@code likely} first. Adjacent points in a request mostly belong to one device, so this
   * saves splitting their names.
   */
  private @Nullable DeviceState ownerOf(String fullName, @Nullable DeviceState likely) {
    if (likely != null && likely.owns(fullName)) {
      return likely;
    }
    int slash = fullName.indexOf('/');
    return slash < 0 ? null : devices.get(fullName.substring(0, slash));
  }
}
