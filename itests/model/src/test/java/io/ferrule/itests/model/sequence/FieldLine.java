package io.ferrule.itests.model.sequence;

/** How the gateway reaches a device. Each protocol runs on a serial line and on tcp://. */
public enum FieldLine {
  MODBUS_TCP,
  MODBUS_RTU,
  MODBUS_RTU_TCP,
  PPI,
  PPI_TCP,
  PTP,
  PTP_TCP;

  public boolean tcp() {
    return name().endsWith("TCP");
  }

  public boolean modbus() {
    return name().startsWith("MODBUS");
  }

  public boolean bacnet() {
    return name().startsWith("PTP");
  }
}
