package io.ferrule.bacnet.server;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

@ObjectClassDefinition(
    factoryPid = BacnetServerComponent.PID,
    name = "Ferrule BACnet server",
    description = "Offers points as BACnet objects, over BACnet/IP or MS/TP.")
interface BacnetServerConfig {
  @AttributeDefinition(
      name = "Name",
      description = "What this server is called. Its instance numbers are stored under this name.",
      required = false)
  String name();

  @AttributeDefinition(
      name = "Device instance",
      description = "The gateway's own device, 0 to 4194302. It must be unique on the site.")
  String instance();

  @AttributeDefinition(
      name = "BACnet/IP address",
      description =
          "An address of this computer and a UDP port, such as 192.168.1.20:47808. Leave it empty for MS/TP.",
      required = false)
  String bind();

  @AttributeDefinition(
      name = "MS/TP port",
      description = "The name of an RS-485 port. Leave it empty for BACnet/IP.",
      required = false)
  String port();

  @AttributeDefinition(
      name = "Mode",
      description =
          "single: one device holds all objects. virtual: each field device is a BACnet device of its own.",
      defaultValue = "single",
      required = false,
      options = {
        @Option(label = "single", value = "single"),
        @Option(label = "virtual", value = "virtual")
      })
  String mode();

  @AttributeDefinition(
      name = "Table",
      description =
          "A CSV file that chooses points and their objects. Without it, every point is served.",
      required = false)
  String table();

  @AttributeDefinition(
      name = "Imported numbers",
      description =
          "Set by an export: the file with this server's instance numbers. The server imports them once, so that its objects keep their numbers.",
      required = false)
  String numbers();

  @AttributeDefinition(
      name = "Default device",
      description = "The device of those points in the table that name none.",
      required = false)
  String default_device();

  @AttributeDefinition(
      name = "Points not in the table",
      description = "hide or serve.",
      defaultValue = "hide",
      required = false,
      options = {
        @Option(label = "hide", value = "hide"),
        @Option(label = "serve", value = "serve")
      })
  String unlisted();

  @AttributeDefinition(
      name = "Writable points",
      description =
          "The object type of a writable point that has no table row: output (with priorities), value, or commandable (a value with priorities).",
      defaultValue = "output",
      required = false,
      options = {
        @Option(label = "output", value = "output"),
        @Option(label = "value", value = "value"),
        @Option(label = "commandable", value = "commandable")
      })
  String writable();

  @AttributeDefinition(
      name = "Read only",
      description = "true refuses every write.",
      defaultValue = "false",
      required = false,
      options = {
        @Option(label = "false", value = "false"),
        @Option(label = "true", value = "true")
      })
  String read_only();

  @AttributeDefinition(
      name = "Device name",
      description = "The name of the gateway's own device. If empty, Ferrule and the instance.",
      required = false)
  String device_name();

  @AttributeDefinition(
      name = "Description",
      description = "The description of the gateway's own device.",
      required = false)
  String description();

  @AttributeDefinition(name = "Location", description = "Where the gateway is.", required = false)
  String location();

  @AttributeDefinition(
      name = "Name delimiter",
      description = "The separator between port, device and point in an object's name.",
      defaultValue = "|",
      required = false)
  String delimiter();

  @AttributeDefinition(
      name = "Vendor id",
      description = "Ferrule has no vendor id of its own; give yours if you have one.",
      defaultValue = "999",
      required = false)
  String vendor();

  @AttributeDefinition(
      name = "Vendor name",
      description = "The name that goes with the vendor id.",
      defaultValue = "Ferrule",
      required = false)
  String vendor_name();

  @AttributeDefinition(
      name = "Network number",
      description = "The number of the network that the gateway is on, if you know it.",
      required = false)
  String network();

  @AttributeDefinition(
      name = "Virtual network number",
      description =
          "Unique on the site. If empty, 40000 plus the remainder of the instance divided by 25000.",
      required = false)
  String virtual_network();

  @AttributeDefinition(
      name = "First virtual instance",
      description =
          "New virtual devices are numbered from here. If empty, the gateway's instance plus 1.",
      required = false)
  String virtual_first();

  @AttributeDefinition(
      name = "Virtual instances",
      description = "Instances for chosen devices, such as meter:2001, chiller:2002.",
      required = false)
  String virtual_instances();

  @AttributeDefinition(
      name = "Virtual device names",
      description = "Names for chosen devices, such as meter:Main meter, chiller:Chiller 1.",
      required = false)
  String virtual_names();

  @AttributeDefinition(
      name = "BBMD",
      description = "The address of a BBMD to register with as a foreign device.",
      required = false)
  String bbmd();

  @AttributeDefinition(
      name = "Registration lifetime",
      description = "How long a registration lasts. It is renewed after half of that.",
      defaultValue = "5min",
      required = false)
  String bbmd_lifetime();

  @AttributeDefinition(
      name = "MS/TP address",
      description = "0 to 127, unique on the line.",
      defaultValue = "1",
      required = false)
  String mac();

  @AttributeDefinition(
      name = "Max master",
      description = "The highest MS/TP address at which other masters are looked for.",
      defaultValue = "127",
      required = false)
  String max_master();

  @AttributeDefinition(
      name = "Max info frames",
      description = "How many frames are sent with one MS/TP token.",
      defaultValue = "10",
      required = false)
  String max_frames();

  @AttributeDefinition(
      name = "Usage timeout",
      description =
          "How long another MS/TP master may take to use the token, with the adapter's delay.",
      defaultValue = "50ms",
      required = false)
  String usage_timeout();

  @AttributeDefinition(
      name = "Reply delay",
      description = "An MS/TP reply that takes longer is postponed, and sent with the token.",
      defaultValue = "200ms",
      required = false)
  String reply_delay();

  @AttributeDefinition(
      name = "COV increment",
      description =
          "The smallest change of an analog value that causes a COV notification, unless a table or a client sets another.",
      defaultValue = "0",
      required = false)
  String cov_increment();

  @AttributeDefinition(
      name = "Subscription limit",
      description = "The most COV subscriptions, up to 50000. Further ones are refused.",
      defaultValue = "10000",
      required = false)
  String cov_limit();

  @AttributeDefinition(
      name = "Read timeout",
      description = "How long a read waits for a point that is on demand or was just written.",
      defaultValue = "2s",
      required = false)
  String read_timeout();

  @AttributeDefinition(
      name = "Write timeout",
      description = "A write that cannot be sent to the field within this time is not sent.",
      defaultValue = "2500ms",
      required = false)
  String write_timeout();

  @AttributeDefinition(
      name = "APDU timeout",
      description = "How long a segment or confirmed notification waits for its acknowledgement.",
      defaultValue = "3s",
      required = false)
  String apdu_timeout();

  @AttributeDefinition(
      name = "APDU retries",
      description =
          "How often a segment or confirmed notification is sent again if it is not acknowledged.",
      defaultValue = "3",
      required = false)
  String apdu_retries();

  @AttributeDefinition(
      name = "Discovery replies",
      description =
          "direct: I-Am and I-Have go to the client that asked. broadcast: they go to all.",
      defaultValue = "direct",
      required = false,
      options = {
        @Option(label = "direct", value = "direct"),
        @Option(label = "broadcast", value = "broadcast")
      })
  String discovery_reply();

  @AttributeDefinition(
      name = "Password",
      description =
          "The password for DeviceCommunicationControl. If empty, any client can disable the server's communication.",
      type = AttributeType.PASSWORD,
      required = false)
  String password();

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
