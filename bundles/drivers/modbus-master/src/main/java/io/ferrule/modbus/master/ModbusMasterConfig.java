package io.ferrule.modbus.master;

import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.polling.DeviceKeys;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The keys of a Modbus device, as consoles show them. */
@ObjectClassDefinition(
    factoryPid = ModbusMasterComponent.PID,
    name = "Ferrule device: Modbus",
    description = "A Modbus RTU, ASCII or TCP device that the gateway reads and writes as master.")
interface ModbusMasterConfig extends DeviceKeys {

  @AttributeDefinition(
      name = "Table",
      description =
          "The file in etc/tables with its points. Leave it empty to discover a SunSpec device.",
      required = false)
  String table();

  @AttributeDefinition(
      name = "Unit",
      description = "Its Modbus address: 1 to 247, or on Modbus TCP 0 to 255.",
      defaultValue = "1",
      required = false)
  String unit();

  @AttributeDefinition(
      name = "Framing",
      description = "rtu, ascii or tcp. auto is rtu on a serial port and tcp on a TCP port.",
      defaultValue = "auto",
      required = false,
      options = {
        @Option(label = "auto", value = "auto"),
        @Option(label = "rtu", value = "rtu"),
        @Option(label = "ascii", value = "ascii"),
        @Option(label = "tcp", value = "tcp")
      })
  String framing();

  @AttributeDefinition(
      name = "Modbus TCP header",
      description =
          "lenient ignores the transaction id and length of a reply, for devices and converters that get them wrong.",
      defaultValue = "strict",
      required = false,
      options = {
        @Option(label = "strict", value = "strict"),
        @Option(label = "lenient", value = "lenient")
      })
  String header();

  @AttributeDefinition(
      name = "Base",
      description = "The number of the first address in forms such as holding:7: 0 or 1.",
      defaultValue = "0",
      required = false,
      options = {@Option(label = "0", value = "0"), @Option(label = "1", value = "1")})
  String base();

  @AttributeDefinition(
      name = "Addresses",
      description =
          "What a bare number in the table is: a reference such as 40001, or the address of a holding or input register.",
      defaultValue = "references",
      required = false,
      options = {
        @Option(label = "references", value = "references"),
        @Option(label = "holding", value = "holding"),
        @Option(label = "input", value = "input")
      })
  String addresses();

  @AttributeDefinition(
      name = "Bits in a register",
      description = "32 for Enron and Daniel devices.",
      defaultValue = "16",
      required = false,
      options = {@Option(label = "16", value = "16"), @Option(label = "32", value = "32")})
  String register_bits();

  @AttributeDefinition(
      name = "Baud rate",
      description = "If it differs from the serial port's.",
      required = false)
  String baud();

  @AttributeDefinition(
      name = "Format",
      description = "If it differs from the serial port's, such as 8E1.",
      required = false,
      options = {
        @Option(label = "as the port", value = ""),
        @Option(label = "8N1", value = "8N1"),
        @Option(label = "8E1", value = "8E1"),
        @Option(label = "8O1", value = "8O1"),
        @Option(label = "8M1", value = "8M1"),
        @Option(label = "8S1", value = "8S1"),
        @Option(label = "8N2", value = "8N2"),
        @Option(label = "8E2", value = "8E2"),
        @Option(label = "8O2", value = "8O2"),
        @Option(label = "8M2", value = "8M2"),
        @Option(label = "8S2", value = "8S2"),
        @Option(label = "7N1", value = "7N1"),
        @Option(label = "7E1", value = "7E1"),
        @Option(label = "7O1", value = "7O1"),
        @Option(label = "7M1", value = "7M1"),
        @Option(label = "7S1", value = "7S1"),
        @Option(label = "7N2", value = "7N2"),
        @Option(label = "7E2", value = "7E2"),
        @Option(label = "7O2", value = "7O2"),
        @Option(label = "7M2", value = "7M2"),
        @Option(label = "7S2", value = "7S2")
      })
  String format();

  @AttributeDefinition(
      name = "Timeout",
      description = "How long the device may take to begin its reply.",
      defaultValue = ModbusDeviceSettings.TIMEOUT,
      required = false)
  String timeout();

  @AttributeDefinition(
      name = "Late replies",
      description =
          "How long to watch for a late RTU or ASCII reply, so that it is not mistaken for the next.",
      defaultValue = ModbusDeviceSettings.LATE,
      required = false)
  String late();

  @AttributeDefinition(
      name = "Delay",
      description = "Idle time before each request, on top of the protocol's own.",
      defaultValue = ModbusDeviceSettings.DELAY,
      required = false)
  String delay();

  @AttributeDefinition(
      name = "Most registers in a read",
      description = "1 to 125. A point is never split.",
      defaultValue = "125",
      required = false)
  String max_registers();

  @AttributeDefinition(
      name = "Most bits in a read",
      description = "1 to 2000 coils or discrete inputs.",
      defaultValue = "2000",
      required = false)
  String max_bits();

  @AttributeDefinition(
      name = "Unused registers to span",
      description = "Points this far apart, or nearer, may share a read.",
      defaultValue = "0",
      required = false)
  String gap_registers();

  @AttributeDefinition(
      name = "Unused bits to span",
      description = "Coils or discrete inputs this far apart, or nearer, may share a read.",
      defaultValue = "0",
      required = false)
  String gap_bits();

  @AttributeDefinition(
      name = "Function for a coil",
      description = "5 or 15.",
      defaultValue = "5",
      required = false,
      options = {@Option(label = "5", value = "5"), @Option(label = "15", value = "15")})
  String coil_function();

  @AttributeDefinition(
      name = "Function for one register",
      description = "6 or 16. Longer values always use 16.",
      defaultValue = "6",
      required = false,
      options = {@Option(label = "6", value = "6"), @Option(label = "16", value = "16")})
  String register_function();

  @AttributeDefinition(
      name = "Function for a bit of a register",
      description = "22, read-write, or auto for 22 unless the device refuses that function.",
      defaultValue = "auto",
      required = false,
      options = {
        @Option(label = "auto", value = "auto"),
        @Option(label = "22", value = "22"),
        @Option(label = "read-write", value = "read-write")
      })
  String bit_function();

  @AttributeDefinition(
      name = "Write adjacent points together",
      description = "Adjacent points of one write go out as one function 15 or 16.",
      defaultValue = "false",
      required = false)
  boolean write_together();
}
