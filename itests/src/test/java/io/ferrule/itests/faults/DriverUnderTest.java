package io.ferrule.itests.faults;

import java.util.function.IntFunction;

/** The drivers, and how each one addresses a {@link FieldDevice}. */
enum DriverUnderTest {
  BACNET("bacnet-ptp", "instance", slot -> "AV" + slot),
  CM4("cm4", "address", slot -> ""),
  MODBUS("modbus-master", "unit", slot -> "holding:" + 2 * slot),
  PPI("ppi", "station", slot -> "VD" + 4 * slot);

  final String bundle;
  final String addressKey;
  final IntFunction<String> address;

  DriverUnderTest(String bundle, String addressKey, IntFunction<String> address) {
    this.bundle = bundle;
    this.addressKey = addressKey;
    this.address = address;
  }

  String pid() {
    return "io.ferrule." + bundle.replace('-', '.');
  }
}
