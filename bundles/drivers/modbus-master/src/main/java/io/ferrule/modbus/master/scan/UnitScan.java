package io.ferrule.modbus.master.scan;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Lease;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.master.link.ModbusPortState;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A scan on an open port, for a thread that may wait. */
final class UnitScan {
  private static final Duration TO_OPEN = Duration.ofSeconds(5);

  /** Other users of the line may keep it for a while. */
  private static final Duration TO_GET_A_TURN = Duration.ofMinutes(2);

  private final UnitScanPlan plan;
  private final Lease lease;
  private final UnitProber prober;
  private final Medium medium;
  private final List<UnitScanPlan.LineSetting> settings;

  /** Waits for the port to open. */
  UnitScan(UnitScanPlan plan, Lease lease, ModbusPortState portState)
      throws BadInput, InterruptedException {
    this.plan = plan;
    this.lease = lease;
    prober = new UnitProber(lease, portState, plan);
    lease.start(prober);
    medium = result(prober.medium(), TO_OPEN, lease);
    settings = plan.settings(medium);
    if (settings.isEmpty()) {
      throw new BadInput("Modbus needs 8 data bits, or 7 with --framing ascii; correct --format");
    }
  }

  Medium medium() {
    return medium;
  }

  List<UnitScanPlan.LineSetting> settings() {
    return settings;
  }

  UnitProber.ProbeResult ask(UnitScanPlan.LineSetting setting, int unit)
      throws BadInput, InterruptedException {
    return result(prober.ask(setting, unit), TO_GET_A_TURN.plus(plan.timeout()), lease);
  }

  /** Gives up sooner on a port that stays closed than on one that is busy. */
  private static <T> T result(CompletableFuture<T> coming, Duration limit, Lease lease)
      throws BadInput, InterruptedException {
    for (Duration left = limit; ; left = left.minus(TO_OPEN)) {
      try {
        return coming.get(TO_OPEN.toSeconds(), TimeUnit.SECONDS);
      } catch (ExecutionException | TimeoutException e) {
        Optional<String> trouble = lease.trouble();
        if (trouble.isPresent() || left.isNegative()) {
          throw new BadInput(
              trouble.orElse(
                  "the scan cannot run because the line is busy; raise the devices' intervals, or disable them while you scan"));
        }
      }
    }
  }
}
