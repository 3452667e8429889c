package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.PointType;
import io.ferrule.bacnet.server.layout.View;
import io.ferrule.bacnet.server.link.PortFacts;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The properties of the objects that are not points: Device, Network Port and Structured View. */
public final class DeviceSheets {
  private static final int PROTOCOL_REVISION = 19;

  /**
   * SubscribeCOV, ReadProperty, ReadPropertyMultiple, WriteProperty, WritePropertyMultiple,
   * DeviceCommunicationControl, Who-Has and Who-Is: the services that it executes.
   */
  private static final Datum SERVICES = Datum.Bits.of(44, 5, 12, 14, 15, 16, 17, 33, 34);

  private static final Datum TYPES =
      Datum.Bits.of(
          60,
          IntStream.concat(
                  Arrays.stream(PointType.values()).mapToInt(PointType::code),
                  IntStream.of(ObjectId.DEVICE, View.TYPE, Node.PORT_TYPE))
              .toArray());

  private static final int OCTET_STRING = 6;
  private static final int NODE_IS_DEVICE = 3;
  private static final int MSTP = 2;
  private static final int IPV4 = 5;
  private static final int VIRTUAL = 7;
  private static final int BACNET_APPLICATION = 2;
  private static final int LEARNED = 1;
  private static final int CONFIGURED = 3;
  private static final Octets NO_ADDRESS = Octets.of(new byte[4]);

  private final Identity identity;
  private final Supplier<PortFacts> link;
  private final IntSupplier localNetwork;
  private final int virtualNetwork;
  private final Function<Node, Octets> subscriptions;

  /**
   * Reads the link, its network's number and the subscriptions anew for each sheet.
   *
   * @param subscriptions gives a device's Active_COV_Subscriptions
   */
  public DeviceSheets(
      Identity identity,
      Supplier<PortFacts> link,
      IntSupplier localNetwork,
      int virtualNetwork,
      Function<Node, Octets> subscriptions) {
    this.identity = identity;
    this.link = link;
    this.localNetwork = localNetwork;
    this.virtualNetwork = virtualNetwork;
    this.subscriptions = subscriptions;
  }

  /** Empty if the device has no such object, or it is a point. */
  public Optional<Sheet> of(Node node, ObjectId id) {
    if (id.equals(node.id())) {
      return Optional.of(device(node));
    }
    return Optional.ofNullable(node.views().get(id))
        .map(DeviceSheets::view)
        .or(() -> Optional.ofNullable(node.ports().get(id)).map(name -> port(node, id, name)));
  }

  private Sheet device(Node node) {
    PortFacts facts = link.get();
    Sheet sheet =
        new Sheet(node.id(), node.name())
            .enumerated(PropertyId.SYSTEM_STATUS, 0)
            .text(PropertyId.VENDOR_NAME, identity.vendorName())
            .unsigned(PropertyId.VENDOR_IDENTIFIER, identity.vendor())
            .text(PropertyId.MODEL_NAME, "Ferrule")
            .text(PropertyId.FIRMWARE_REVISION, identity.version())
            .text(PropertyId.APPLICATION_SOFTWARE_VERSION, identity.version())
            .unsigned(PropertyId.PROTOCOL_VERSION, 1)
            .unsigned(PropertyId.PROTOCOL_REVISION, PROTOCOL_REVISION)
            .add(PropertyId.PROTOCOL_SERVICES_SUPPORTED, SERVICES)
            .add(PropertyId.PROTOCOL_OBJECT_TYPES_SUPPORTED, TYPES)
            .array(PropertyId.OBJECT_LIST, node.objects(), Datum.Id::new)
            .unsigned(PropertyId.MAX_APDU_LENGTH_ACCEPTED, facts.maxApdu())
            .enumerated(PropertyId.SEGMENTATION_SUPPORTED, Identity.SEGMENTED_TRANSMIT)
            .unsigned(PropertyId.APDU_TIMEOUT, identity.timeout().toMillis())
            .unsigned(PropertyId.NUMBER_OF_APDU_RETRIES, identity.retries())
            .encoded(PropertyId.DEVICE_ADDRESS_BINDING, () -> Octets.EMPTY)
            .unsigned(PropertyId.DATABASE_REVISION, node.revision())
            .optional()
            .text(PropertyId.DESCRIPTION, node.description())
            .text(Prop.LOCATION, identity.location())
            .unsigned(Prop.MAX_SEGMENTS_ACCEPTED, 1)
            .unsigned(Prop.APDU_SEGMENT_TIMEOUT, identity.timeout().toMillis())
            .array(Prop.STRUCTURED_OBJECT_LIST, List.copyOf(node.views().keySet()), Datum.Id::new)
            .encoded(Prop.ACTIVE_COV_SUBSCRIPTIONS, () -> subscriptions.apply(node));
    return node.address() == null && facts instanceof PortFacts.Mstp mstp
        ? master(sheet, mstp)
        : sheet;
  }

  private static Sheet view(View view) {
    return new Sheet(view.id(), view.name())
        .enumerated(Prop.NODE_TYPE, NODE_IS_DEVICE)
        .constructedArray(
            Prop.SUBORDINATE_LIST, view.members(), (out, member) -> out.objectId(1, member))
        .optional()
        .text(PropertyId.DESCRIPTION, view.device());
  }

  private Sheet port(Node node, ObjectId id, String name) {
    PortFacts facts = link.get();
    Sheet sheet =
        new Sheet(id, name)
            .add(PropertyId.STATUS_FLAGS, Datum.Bits.of(4))
            .enumerated(Prop.RELIABILITY, 0)
            .add(PropertyId.OUT_OF_SERVICE, new Datum.Bool(false))
            .enumerated(Prop.PROTOCOL_LEVEL, BACNET_APPLICATION)
            .add(Prop.CHANGES_PENDING, new Datum.Bool(false))
            .unsigned(Prop.APDU_LENGTH, facts.maxApdu());
    if (id.equals(Node.VIRTUAL_PORT)) {
      Address address = node.address();
      return network(
          sheet,
          VIRTUAL,
          virtualNetwork,
          0,
          address == null ? Octets.of(new byte[2]) : address.mac());
    } else if (facts instanceof PortFacts.Mstp mstp) {
      return master(network(sheet, MSTP, localNetwork.getAsInt(), mstp.baud(), mstp.mac()), mstp);
    }
    return ip(network(sheet, IPV4, localNetwork.getAsInt(), 0, facts.mac()), (PortFacts.Ip) facts);
  }

  private Sheet network(Sheet sheet, int type, int number, int speed, Octets mac) {
    int quality = type == VIRTUAL || identity.localNetwork() != 0 ? CONFIGURED : LEARNED;
    return sheet
        .enumerated(Prop.NETWORK_TYPE, type)
        .unsigned(Prop.NETWORK_NUMBER, number)
        .enumerated(Prop.NETWORK_NUMBER_QUALITY, number == 0 ? 0 : quality)
        .add(Prop.LINK_SPEED, new Datum.Real((float) speed))
        .optional()
        .add(Prop.MAC_ADDRESS, octets(mac));
  }

  private static Sheet master(Sheet sheet, PortFacts.Mstp mstp) {
    return sheet
        .unsigned(Prop.MAX_MASTER, mstp.maxMaster())
        .unsigned(Prop.MAX_INFO_FRAMES, mstp.maxInfoFrames());
  }

  /** Java cannot tell the default gateway or the name server, so both are given as not known. */
  private static Sheet ip(Sheet sheet, PortFacts.Ip ip) {
    boolean foreign = ip.bbmd().length() > 0;
    sheet
        .enumerated(Prop.BACNET_IP_MODE, foreign ? 1 : 0)
        .add(Prop.IP_ADDRESS, octets(ip.mac().slice(0, 4)))
        .unsigned(Prop.BACNET_IP_UDP_PORT, udpPort(ip.mac()))
        .add(Prop.IP_SUBNET_MASK, octets(ip.mask()))
        .add(Prop.IP_DEFAULT_GATEWAY, octets(NO_ADDRESS))
        .array(Prop.IP_DNS_SERVER, List.of(NO_ADDRESS), DeviceSheets::octets);
    return foreign
        ? sheet
            .encoded(Prop.FD_BBMD_ADDRESS, () -> hostAndPort(ip.bbmd()))
            .unsigned(Prop.FD_SUBSCRIPTION_LIFETIME, ip.lifetime())
        : sheet;
  }

  private static Octets hostAndPort(Octets mac) {
    // 0x1C is context tag 1, the choice ip-address, with four octets.
    return new Encoder()
        .open(0)
        .octet(0x1C)
        .octets(mac.slice(0, 4))
        .close(0)
        .unsigned(1, udpPort(mac))
        .done();
  }

  private static int udpPort(Octets mac) {
    return (mac.at(4) << 8) | mac.at(5);
  }

  public static Datum octets(Octets content) {
    return new Datum.Other(OCTET_STRING, content);
  }
}
