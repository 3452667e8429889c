package io.ferrule.cm4;

import io.ferrule.cm4.poll.MonitorSettings;
import io.ferrule.polling.DeviceKeys;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

@ObjectClassDefinition(
    factoryPid = Cm4Component.PID,
    name = "Ferrule CM4 gas monitor",
    description = "A CM4 toxic-gas monitor. Its points are built in.")
interface Cm4Config extends DeviceKeys {
  @AttributeDefinition(
      name = "Address",
      description = "1 to 255, as set in the monitor's menu 3.3.1.",
      defaultValue = "1",
      required = false)
  String address();

  @AttributeDefinition(
      name = "Protocol version",
      description = "1 or 2, as set in the monitor's menu 3.3.1. Prefer 2 on a shared line.",
      defaultValue = "1",
      required = false,
      options = {@Option(label = "1", value = "1"), @Option(label = "2", value = "2")})
  String version();

  @AttributeDefinition(
      name = "Timeout",
      description = "The time from the end of each command to the start of its reply.",
      defaultValue = MonitorSettings.TIMEOUT,
      required = false)
  String timeout();

  @AttributeDefinition(
      name = "Fault history interval",
      description = "How often the fault history is read. Reading it clears the new-fault flag.",
      defaultValue = "demand",
      required = false)
  String faults_interval();

  @AttributeDefinition(
      name = "Gap",
      description = "Idle time on the line before each command, in addition to one character time.",
      defaultValue = MonitorSettings.GAP,
      required = false)
  String gap();

  @AttributeDefinition(
      name = "Quiet after a timeout",
      description =
          "How long to send nothing after a timeout, so that a slightly late reply can end.",
      defaultValue = MonitorSettings.QUIET,
      required = false)
  String quiet();

  @AttributeDefinition(
      name = "Late reply limit",
      description =
          "How long to keep watching for a late reply, so that it is not mistaken for the next one.",
      defaultValue = MonitorSettings.LATE_LIMIT,
      required = false)
  String late_limit();
}
