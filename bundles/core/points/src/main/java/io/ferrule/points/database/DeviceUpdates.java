package io.ferrule.points.database;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeclarationWanted;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Samples;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PendingChanges;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.store.SlotStore;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Applies what drivers, ports and the configuration say of devices, also to their waiting requests
 * and stored slots. Only under the database's lock.
 */
final class DeviceUpdates {
  private final PointDirectory directory;
  private final PendingChanges pendingChanges;
  private final WriteQueue writes;
  private final RefreshQueue refreshes;
  private final SlotStore store;
  private final MessageOutbox outbox;
  private final Set<String> wantedSinceSweep = new HashSet<>();

  DeviceUpdates(
      PointDirectory directory,
      PendingChanges pendingChanges,
      WriteQueue writes,
      RefreshQueue refreshes,
      SlotStore store,
      MessageOutbox outbox) {
    this.directory = directory;
    this.pendingChanges = pendingChanges;
    this.writes = writes;
    this.refreshes = refreshes;
    this.store = store;
    this.outbox = outbox;
  }

  void sweep(long now) {
    directory.names().forEach(device -> followPort(device, now));
    wantedSinceSweep.clear();
  }

  void declare(Declaration declaration, long now) {
    directory.declare(declaration, now);
    restoreSlots(declaration.device());
    recheck(now);
    writes.resend(declaration.device());
    refreshes.resend(declaration.device());
  }

  void keepOnly(Roster roster, long now) {
    directory.keepOnly(roster);
    store.keepOnly(roster, directory);
    outbox.later(store::saveIfDue);
    recheck(now);
  }

  void disable(DisabledDevices message, long now) {
    List<String> before = directory.names();
    directory.disable(message, now);
    before.stream().filter(device -> directory.device(device) == null).forEach(this::restoreSlots);
    message.disabled().forEach(declaration -> restoreSlots(declaration.device()));
    recheck(now);
  }

  private void recheck(long now) {
    pendingChanges.keepOnly(directory::holds);
    writes.recheck(now);
    refreshes.recheck(now);
  }

  void followPort(String device, long now) {
    boolean moved = directory.replaceIfMoved(device, now);
    if (moved || store.awaitingPort().contains(device)) {
      restoreSlots(device);
    }
    if (moved) {
      recheck(now);
    }
  }

  private void restoreSlots(String device) {
    store.restore(directory, device);
    outbox.later(store::saveIfDue);
  }

  void sample(Samples samples, long now) {
    followPort(samples.device(), now);
    known(samples.device()).ifPresent(device -> device.take(samples, now));
  }

  void status(DeviceStatus status, long now) {
    known(status.device()).ifPresent(device -> device.take(status, now));
  }

  private Optional<DeviceState> known(String name) {
    DeviceState device = directory.device(name);
    if (device == null && wantedSinceSweep.add(name)) {
      outbox.send(new DeclarationWanted(name));
    }
    return Optional.ofNullable(directory.isDisabled(name) ? null : device);
  }
}
