package io.ferrule.modbus.master.sunspec;

/**
 * SunSpec's data types, with the table's type for each, and the value that means "not implemented".
 */
enum SunSpecType {
  INT16("int16", 1, "0x8000"),
  UINT16("uint16", 1, "0xFFFF"),
  UINT32("uint32", 2, "0xFFFFFFFF"),
  /** A counter. */
  ACC32("uint32", 2, "0"),
  /** Its marker is NaN, which is a fault in any table. */
  FLOAT32("float32", 2, ""),
  STRING16("string(16)", 8, ""),
  STRING32("string(32)", 16, "");

  final String tableType;
  final int registers;
  final String marker;

  SunSpecType(String tableType, int registers, String marker) {
    this.tableType = tableType;
    this.registers = registers;
    this.marker = marker;
  }

  boolean isText() {
    return this == STRING16 || this == STRING32;
  }
}
