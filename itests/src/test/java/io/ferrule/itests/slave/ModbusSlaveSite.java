package io.ferrule.itests.slave;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import java.util.List;

/** A simulated PLC behind the gateway. VW(2n) starts as 1000+n, and each write is logged. */
final class ModbusSlaveSite {
  private static final String TOOK = "took write ";

  private ModbusSlaveSite() {}

  static void configure(Gateway gateway) {
    int port = FreePort.next();
    gateway
        .configure("io.ferrule.port-cpu", "device = listen://127.0.0.1:" + port)
        .configure("io.ferrule.simulator.plc-cpu", "port = cpu", "frozen = true", "scan = 1ms")
        .configure("io.ferrule.port-field", "device = tcp://127.0.0.1:" + port)
        .configure(
            "io.ferrule.ppi-plc",
            "port = field",
            "table = plc.csv",
            "interval = demand",
            "timeout = 10s")
        .table(
            "plc.csv",
            "name,address,type,count,access",
            "fixed,VW0,uint16,125,r",
            "w,VW300,uint16,4,rw",
            "f,VD400,float32,,rw",
            "m,M0.0,bool,4,rw")
        .table(
            "slave.csv",
            "point,address,type,count,order,access",
            "fixed,holding:0,uint16,125,,r",
            "w,holding:200,uint16,4,,rw",
            "f,holding:300,float32,,CDAB,rw",
            "f,input:0,float32,,ABCD,r",
            "m,coil:0,bool,4,,rw",
            "m,discrete:10,bool,4,,r");
  }

  /** Adds a slave with patient timeouts, and its port. */
  static void serve(Gateway gateway, String name, String portKeys, String framing) {
    gateway
        .configure("io.ferrule.port-" + name, portKeys)
        .configure(
            "io.ferrule.modbus.slave-" + name,
            "port = " + name,
            "table = slave.csv",
            "default.device = plc",
            "framing = " + framing,
            "demand.timeout = 30s",
            "write.timeout = 30s",
            "request.expiry = 60s",
            "handover.timeout = 20s");
  }

  /** What the PLC has been written, oldest first. */
  static List<String> writes(Gateway gateway) {
    return gateway.logLines(TOOK).stream()
        .map(line -> line.substring(line.indexOf(TOOK) + TOOK.length()))
        .toList();
  }
}
