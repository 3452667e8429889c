package io.ferrule.itests.model.sequence;

/** The clients. Each has its own server. */
public enum ClientName {
  /** Modbus TCP. */
  TCP,
  /** Modbus TCP, to a slave with {@code confirm = accepted}. */
  ACCEPTED,
  /** Modbus RTU. With each request it gives up on the one before. */
  RTU,
  /** A PPI master. With each request it gives up on the one before. */
  PANEL,
  /** BACnet. */
  BMS
}
