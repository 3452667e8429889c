package io.ferrule.modbus.master.scan;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Finds the units that answer on a port, with reads only. Exits 0 if there is one, else 1. */
@Component(property = "ferrule.command=scan")
public final class ScanCommandComponent implements ToolProvider {
  private static final Duration TO_OPEN = Duration.ofSeconds(5);

  /** Other users of the line may keep it for a while. */
  private static final Duration TO_GET_A_TURN = Duration.ofMinutes(2);

  private static final int USAGE = 2;

  private final Ports ports;
  private final ModbusPortStatesComponent portStates;

  @Activate
  public ScanCommandComponent(
      @Reference Ports ports, @Reference ModbusPortStatesComponent portStates) {
    this.ports = ports;
    this.portStates = portStates;
  }

  @Override
  public String name() {
    return "scan";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    UnitScanPlan plan;
    try {
      plan = UnitScanPlan.parse(args);
    } catch (BadInput bad) {
      err.println("scan: " + bad.getMessage());
      return USAGE;
    }
    try (Lease lease = ports.shared(plan.port(), "a Modbus scan")) {
      return scan(plan, lease, out, err);
    } catch (BadInput cannot) {
      err.println("scan: " + cannot.getMessage());
      return 1;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 1;
    }
  }

  private int scan(UnitScanPlan plan, Lease lease, PrintWriter out, PrintWriter err)
      throws BadInput, InterruptedException {
    UnitProber prober = new UnitProber(lease, portStates.of(plan.port()), plan);
    lease.start(prober);
    Medium medium = result(prober.medium(), TO_OPEN, lease);
    List<UnitScanPlan.LineSetting> settings = plan.settings(medium);
    if (settings.isEmpty()) {
      throw new BadInput("Modbus needs 8 data bits, or 7 with --framing ascii; correct --format");
    }
    UnitScanReport report = new UnitScanReport(plan, settings.size(), lease::now, out, err);
    for (UnitScanPlan.LineSetting setting : settings) {
      for (int unit : plan.units()) {
        Duration limit = TO_GET_A_TURN.plus(plan.timeout());
        report.tried(setting, unit, result(prober.ask(setting, unit), limit, lease));
      }
    }
    return report.finish(medium) ? 0 : 1;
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
