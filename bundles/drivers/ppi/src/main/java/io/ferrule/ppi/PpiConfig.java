package io.ferrule.ppi;

import io.ferrule.polling.DeviceKeys;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of a PLC, as consoles show them. */
@ObjectClassDefinition(
    factoryPid = PpiComponent.PID,
    name = "Ferrule device: Siemens S7-200 over PPI",
    description = "A PLC that the gateway reads and writes as the only master on its line.")
interface PpiConfig extends DeviceKeys {
  @AttributeDefinition(name = "Table", description = "The file in etc/tables with its points.")
  String table();

  @AttributeDefinition(
      name = "Station",
      description = "The PLC's PPI address, 0 to 126.",
      defaultValue = "" + PpiSettings.STATION,
      required = false)
  String station();

  @AttributeDefinition(
      name = "Gateway's station",
      description = "The gateway's own PPI address, the same for every PLC on the port.",
      defaultValue = "" + PpiSettings.MASTER,
      required = false)
  String master();

  @AttributeDefinition(
      name = "Timeout",
      description = "How long the PLC may take from a request until its reply is ready.",
      defaultValue = PpiSettings.TIMEOUT,
      required = false)
  String timeout();

  @AttributeDefinition(
      name = "Answer timeout",
      description = "How long the PLC may take to answer one frame. If empty: half the timeout.",
      required = false)
  String answer_timeout();

  @AttributeDefinition(
      name = "Gap",
      description = "The idle time before each of the gateway's frames; never under 33 bit times.",
      defaultValue = PpiSettings.GAP,
      required = false)
  String gap();

  @AttributeDefinition(
      name = "Maximum gap in a read",
      description = "Points this many unused bytes apart, or fewer, are read as one item.",
      defaultValue = "0",
      required = false)
  String max_gap();
}
