package io.ferrule.bacnet.ptp;

import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.ptp.client.request.RemoteDeviceSettings;
import io.ferrule.bacnet.ptp.link.PtpPortSettings;
import io.ferrule.polling.DeviceKeys;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

@ObjectClassDefinition(
    factoryPid = BacnetPtpComponent.PID,
    name = "Ferrule BACnet PTP device",
    description =
        "A BACnet device at the other end of a point-to-point cable, or routed through it.")
interface BacnetPtpConfig extends DeviceKeys {
  @AttributeDefinition(
      name = "Table",
      description =
          "The file in etc/tables with its points. Leave it empty to discover them first.",
      required = false)
  String table();

  @AttributeDefinition(
      name = "Device instance",
      description = "0 to 4194302. If empty, the one device that answers Who-Is.",
      required = false)
  String instance();

  @AttributeDefinition(
      name = "Address",
      description =
          "who-is to find the device by Who-Is, NETWORK:MAC such as 1:0A, or direct for no routing.",
      defaultValue = RemoteDeviceSettings.WHO_IS,
      required = false)
  String address();

  @AttributeDefinition(
      name = "Password",
      description = "Sent when calling, required when answering. Empty for none.",
      type = AttributeType.PASSWORD,
      required = false)
  String password();

  @AttributeDefinition(
      name = "Priority",
      description = "The priority of writes: 1 (highest) to 16, or none to send no priority.",
      defaultValue = RemoteDeviceSettings.PRIORITY,
      required = false,
      options = {
        @Option(label = "16", value = "16"),
        @Option(label = "15", value = "15"),
        @Option(label = "14", value = "14"),
        @Option(label = "13", value = "13"),
        @Option(label = "12", value = "12"),
        @Option(label = "11", value = "11"),
        @Option(label = "10", value = "10"),
        @Option(label = "9", value = "9"),
        @Option(label = "8", value = "8"),
        @Option(label = "7", value = "7"),
        @Option(label = "6", value = "6"),
        @Option(label = "5", value = "5"),
        @Option(label = "4", value = "4"),
        @Option(label = "3", value = "3"),
        @Option(label = "2", value = "2"),
        @Option(label = "1", value = "1"),
        @Option(label = "none", value = "none")
      })
  String priority();

  @AttributeDefinition(
      name = "Role",
      description = "call to open the connection, or answer to wait for the other end.",
      defaultValue = "call",
      required = false,
      options = {
        @Option(label = "call", value = "call"),
        @Option(label = "answer", value = "answer")
      })
  String role();

  @AttributeDefinition(
      name = "Timeout",
      description = "How long the device may take to begin its reply.",
      defaultValue = BacnetPtpComponent.TIMEOUT,
      required = false)
  String timeout();

  @AttributeDefinition(
      name = "Read many at once",
      description = "With false, ReadPropertyMultiple is never tried.",
      defaultValue = "true",
      required = false,
      options = {
        @Option(label = "true", value = "true"),
        @Option(label = "false", value = "false")
      })
  String read_multiple();

  @AttributeDefinition(
      name = "Read ahead",
      description = "With false, no request is sent while a reply is still arriving.",
      defaultValue = "true",
      required = false,
      options = {
        @Option(label = "true", value = "true"),
        @Option(label = "false", value = "false")
      })
  String read_ahead();

  @AttributeDefinition(
      name = "Longest APDU",
      description = "50 to 480 octets. If the device's I-Am gives a smaller limit, that is used.",
      defaultValue = "" + PtpLink.MAX_APDU,
      required = false)
  String max_apdu();

  @AttributeDefinition(
      name = "Gateway's network number",
      description = "1 to 65534, and used nowhere else on the site.",
      defaultValue = "" + PtpPortSettings.NETWORK,
      required = false)
  String local_network();

  @AttributeDefinition(
      name = "Gateway's device instance",
      description = "0 to 4194302, and used nowhere else on the site.",
      defaultValue = "" + PtpPortSettings.INSTANCE,
      required = false)
  String local_instance();

  @AttributeDefinition(
      name = "Gateway's vendor id",
      description = "The vendor id in the gateway's I-Am. Ferrule has no vendor id of its own.",
      defaultValue = "" + PtpPortSettings.VENDOR,
      required = false)
  String local_vendor();

  @AttributeDefinition(
      name = "First pause between calls",
      description = "It doubles after each call, up to the connect timeout.",
      defaultValue = "1s",
      required = false)
  String link_reconnect();

  @AttributeDefinition(
      name = "Connect timeout",
      description = "The longest wait for a Connect Request or Response.",
      defaultValue = "15s",
      required = false)
  String link_connect();

  @AttributeDefinition(
      name = "Acknowledge timeout",
      description = "A frame with no Ack after this long is sent again.",
      defaultValue = "5s",
      required = false)
  String link_ack();

  @AttributeDefinition(
      name = "Heartbeat",
      description = "A Heartbeat is sent when no other frame has been sent for this long.",
      defaultValue = "15s",
      required = false)
  String link_heartbeat();

  @AttributeDefinition(
      name = "Inactivity",
      description =
          "The connection is lost when the other end is silent, or answers no request, for this long.",
      defaultValue = "60s",
      required = false)
  String link_inactivity();

  @AttributeDefinition(
      name = "Gap within a frame",
      description = "A frame that pauses for this long is dropped.",
      defaultValue = "2s",
      required = false)
  String link_gap();

  @AttributeDefinition(
      name = "Repeats of a frame",
      description =
          "After this many repeats without an Ack, the link disconnects and connects again.",
      defaultValue = "3",
      required = false)
  String link_retries();
}
