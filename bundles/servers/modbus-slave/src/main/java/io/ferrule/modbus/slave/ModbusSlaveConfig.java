package io.ferrule.modbus.slave;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

@ObjectClassDefinition(
    factoryPid = ModbusSlaveComponent.PID,
    name = "Ferrule Modbus slave",
    description = "Serves points to Modbus RTU, ASCII and TCP masters.")
interface ModbusSlaveConfig {
  @AttributeDefinition(
      name = "Name",
      description = "What this slave is called. A .cfg file takes it from its own name.",
      required = false)
  String name();

  @AttributeDefinition(
      name = "Port",
      description = "The name of the port that masters reach it through.")
  String port();

  @AttributeDefinition(
      name = "Table",
      description = "The CSV file in etc/tables that ties points to addresses.")
  String table();

  @AttributeDefinition(
      name = "Unit",
      description = "Its Modbus address, 1 to 247.",
      defaultValue = "1",
      required = false)
  String unit();

  @AttributeDefinition(
      name = "Framing",
      description = "rtu, ascii or tcp. With auto: rtu on a serial port, tcp on a TCP port.",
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
      name = "Address base",
      description = "The table's number for the first address of an area: 0 or 1.",
      defaultValue = "0",
      required = false,
      options = {@Option(label = "0", value = "0"), @Option(label = "1", value = "1")})
  String base();

  @AttributeDefinition(
      name = "Default device",
      description = "The device of the points that the table names without one.",
      required = false)
  String default_device();

  @AttributeDefinition(
      name = "Points that are not good",
      description = "exception, last (the last value, or 0 before the first), or silent.",
      defaultValue = "exception",
      required = false,
      options = {
        @Option(label = "exception", value = "exception"),
        @Option(label = "last", value = "last"),
        @Option(label = "silent", value = "silent")
      })
  String bad();

  @AttributeDefinition(
      name = "Requests that fail",
      description = "exception, or silent to send no exception ever.",
      defaultValue = "exception",
      required = false,
      options = {
        @Option(label = "exception", value = "exception"),
        @Option(label = "silent", value = "silent")
      })
  String errors();

  @AttributeDefinition(
      name = "Functions",
      description = "all, or the function codes to serve, such as 2, 3, 5, 16. Others are refused.",
      defaultValue = "all",
      required = false)
  String functions();

  @AttributeDefinition(
      name = "Addresses not in the table",
      description = "exception, or zero to read them as 0. Writing them is always refused.",
      defaultValue = "exception",
      required = false,
      options = {
        @Option(label = "exception", value = "exception"),
        @Option(label = "zero", value = "zero")
      })
  String unmapped();

  @AttributeDefinition(
      name = "Answer a write",
      description = "device: once the device confirms it. accepted: once it is queued.",
      defaultValue = "device",
      required = false,
      options = {
        @Option(label = "device", value = "device"),
        @Option(label = "accepted", value = "accepted")
      })
  String confirm();

  @AttributeDefinition(
      name = "Turnaround",
      description = "The least time from request to reply, such as 3.5chars, 20ms or 0ms.",
      defaultValue = "3.5chars",
      required = false)
  String turnaround();

  @AttributeDefinition(
      name = "On-demand timeout",
      description = "How long a read waits for points that are read on demand.",
      defaultValue = "8s",
      required = false)
  String demand_timeout();

  @AttributeDefinition(
      name = "Write timeout",
      description = "A write that has not gone to its device after this long never goes.",
      defaultValue = "5s",
      required = false)
  String write_timeout();

  @AttributeDefinition(
      name = "Frame gap",
      description =
          "After unreadable bytes, the silence on the line before the slave looks for a frame again.",
      defaultValue = "100ms",
      required = false)
  String frame_gap();

  @AttributeDefinition(
      name = "Request expiry",
      description =
          "A request that has waited longer than this, such as during an update, is dropped.",
      defaultValue = "1s",
      required = false)
  String request_expiry();

  @AttributeDefinition(
      name = "Handover timeout",
      description = "How long a slave that is stopping waits for writes under way.",
      defaultValue = "2s",
      required = false)
  String handover_timeout();

  @AttributeDefinition(
      name = "Vendor name",
      description = "Object 0 of function 43.",
      defaultValue = "Ferrule",
      required = false)
  String id_vendor();

  @AttributeDefinition(
      name = "Product code",
      description = "Object 1 of function 43.",
      defaultValue = "ferrule",
      required = false)
  String id_code();

  @AttributeDefinition(
      name = "Revision",
      description = "Object 2 of function 43. If empty, this bundle's version.",
      required = false)
  String id_revision();

  @AttributeDefinition(
      name = "Vendor URL",
      description = "Object 3 of function 43.",
      required = false)
  String id_url();

  @AttributeDefinition(
      name = "Product name",
      description = "Object 4 of function 43.",
      defaultValue = "Ferrule gateway",
      required = false)
  String id_product();

  @AttributeDefinition(
      name = "Model name",
      description = "Object 5 of function 43.",
      required = false)
  String id_model();

  @AttributeDefinition(
      name = "Application name",
      description = "Object 6 of function 43.",
      required = false)
  String id_application();

  @AttributeDefinition(
      name = "Enabled",
      description = "false keeps the configuration and runs nothing.",
      defaultValue = "true",
      required = false,
      options = {
        @Option(label = "true", value = "true"),
        @Option(label = "false", value = "false")
      })
  String enabled();
}
