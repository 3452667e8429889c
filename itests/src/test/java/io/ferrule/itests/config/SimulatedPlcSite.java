package io.ferrule.itests.config;

import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.time.Duration;
import org.awaitility.core.ThrowingRunnable;

/** A simulated PLC, polled over loopback, and served as Modbus TCP. */
final class SimulatedPlcSite {
  static final String PLC_HEADER = "name,address,type,access";
  static final String SCADA_HEADER = "point,address,type,access";

  private SimulatedPlcSite() {}

  /** Returns the Modbus port. */
  static int configure(Gateway gateway) {
    int line = FreePort.next();
    int modbus = FreePort.next();
    gateway
        .configure("io.ferrule.port-plant", "device = listen://127.0.0.1:" + line)
        .configure("io.ferrule.simulator.plc-plant", "port = plant", "frozen = true")
        .configure("io.ferrule.port-field", "# To the PLC", "device = tcp://127.0.0.1:" + line)
        .configure(
            "io.ferrule.ppi-plc",
            "port = field",
            "table = plc.csv",
            "interval = 200ms",
            "timeout = 20s",
            "stale = 5min")
        .table(
            "plc.csv",
            PLC_HEADER,
            "set,VW1000,int16,rw",
            "w[0],VW1002,int16,rw",
            "label,VB1100,string(8),rw")
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + modbus)
        .configure("io.ferrule.modbus.slave-scada", "port = scada", "table = scada.csv")
        .table("scada.csv", SCADA_HEADER, "plc/set,holding:0,int16,rw");
    return modbus;
  }

  static void start(Gateway gateway) {
    gateway.start().awaitLog("plc: online");
    gateway.awaitLog("port scada: listen://");
  }

  static void soon(ThrowingRunnable assertion) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Program.PATIENCE)
        .untilAsserted(assertion);
  }
}
