package io.ferrule.itests.model.gateway;

import io.ferrule.api.event.Bus;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Ports;
import io.ferrule.internal.state.StateFile;
import io.ferrule.points.database.PointDatabase;
import io.ferrule.points.store.SlotStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The point database, with its threads replaced by tasks on virtual time. */
final class RunningDatabase implements PointDatabase.Callbacks {
  private final Ports ports;
  private final Lease loop;
  private final PointDatabase database;
  private Loop.Timer timer = Loop.Timer.NONE;

  RunningDatabase(Bus bus, ProcessPorts ports, Path data, String boot) {
    this.ports = ports;
    loop = ports.loop();
    StateFile slots = new StateFile(data.resolve("priorities"), boot, loop::now, warning -> {});
    database = new PointDatabase(bus, loop::now, this, new SlotStore(slots, Runnable::run));
    tickSooner();
  }

  PointDatabase database() {
    return database;
  }

  void stop() {
    database.close();
    loop.close();
  }

  @Override
  public void tickSooner() {
    loop.execute(this::tick);
  }

  @Override
  public void changesPending() {
    loop.execute(
        () -> {
          if (database.publishChanges()) {
            changesPending();
          }
        });
  }

  @Override
  public Optional<String> endpointOf(String port) {
    return ports.endpoint(port);
  }

  @Override
  public void logWrite(String line) {}

  private void tick() {
    timer.cancel();
    timer = loop.schedule(Duration.ofNanos(database.tick()), this::tick);
  }
}
