package io.ferrule.ppi.slave;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The keys of a station, as consoles show them. */
@ObjectClassDefinition(
    factoryPid = PpiSlaveComponent.PID,
    name = "Ferrule server: PPI slave",
    description = "Answers a PPI master, such as an operator panel, as an S7-200 does.")
interface PpiSlaveConfig {
  @AttributeDefinition(
      name = "Name",
      description = "What this station is called. A .cfg file's name gives it too.",
      required = false)
  String name();

  @AttributeDefinition(name = "Port", description = "The name of the port that it answers on.")
  String port();

  @AttributeDefinition(name = "Table", description = "The file in etc/tables with its points.")
  String table();

  @AttributeDefinition(
      name = "Default device",
      description = "The device for points that the table names without DEVICE/.",
      required = false)
  String default_device();

  @AttributeDefinition(
      name = "Station",
      description = "Its PPI address, 0 to 126.",
      defaultValue = "2",
      required = false)
  String station();

  @AttributeDefinition(
      name = "Points that are not good",
      description = "exception gives an item error; last serves the last value as if it were good.",
      defaultValue = "exception",
      required = false,
      options = {
        @Option(label = "exception", value = "exception"),
        @Option(label = "last", value = "last")
      })
  String bad();

  @AttributeDefinition(
      name = "Unmapped bytes",
      description = "exception gives an item error; zero reads them as 0. Writes are refused.",
      defaultValue = "exception",
      required = false,
      options = {
        @Option(label = "exception", value = "exception"),
        @Option(label = "zero", value = "zero")
      })
  String unmapped();

  @AttributeDefinition(
      name = "Deadline",
      description = "How long a read may wait for on-demand points.",
      defaultValue = PpiSlavePlan.DEADLINE,
      required = false)
  String deadline();

  @AttributeDefinition(
      name = "Write deadline",
      description = "A write that has not been sent to the device within this time is cancelled.",
      defaultValue = PpiSlavePlan.WRITE_DEADLINE,
      required = false)
  String write_deadline();

  @AttributeDefinition(
      name = "Turnaround",
      description = "The least time from a request to its answer. If empty: 33 bit times.",
      required = false)
  String turnaround();

  @AttributeDefinition(
      name = "Silence",
      description = "An incomplete frame is dropped after a pause of this length.",
      defaultValue = PpiSlavePlan.SILENCE,
      required = false)
  String silence();

  @AttributeDefinition(
      name = "Maximum request age",
      description =
          "A request that arrived during an update is answered only if it is no older than this.",
      defaultValue = PpiSlavePlan.FRESH,
      required = false)
  String fresh();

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
