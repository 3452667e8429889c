package io.ferrule.modbus.master.scan;

import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import java.io.PrintWriter;
import java.util.List;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Finds the units that answer on a port, with reads only. Exits 0 if there is one, else 1. */
@Component(property = "ferrule.command=scan")
public final class ScanCommandComponent implements ToolProvider {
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
    UnitScan scan = new UnitScan(plan, lease, portStates.of(plan.port()));
    List<UnitScanPlan.LineSetting> settings = scan.settings();
    UnitScanReport report = new UnitScanReport(plan, settings.size(), lease::now, out, err);
    for (UnitScanPlan.LineSetting setting : settings) {
      for (int unit : plan.units()) {
        report.tried(setting, unit, scan.ask(setting, unit));
      }
    }
    return report.finish(scan.medium()) ? 0 : 1;
  }
}
