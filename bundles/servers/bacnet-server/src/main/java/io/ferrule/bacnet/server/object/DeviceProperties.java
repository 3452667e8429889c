package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.StructuredView;
import io.ferrule.bacnet.server.link.NetworkPortInfo;
import io.ferrule.bacnet.server.network.NetworkNumber;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The properties of the objects that are not points: Device, Network Port and Structured View. */
public final class DeviceProperties {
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
                  Arrays.stream(PointObjectType.values()).mapToInt(PointObjectType::code),
                  IntStream.of(ObjectId.DEVICE, StructuredView.TYPE, ServedDevice.PORT_TYPE))
              .toArray());

  private static final int OCTET_STRING = 6;
  private static final int NODE_IS_DEVICE = 3;
  private static final int MSTP = 2;
  private static final int IPV4 = 5;
  private static final int VIRTUAL = 7;
  private static final int BACNET_APPLICATION = 2;
  private static final Octets NO_ADDRESS = Octets.of(new byte[4]);

  private final DeviceIdentity identity;
  private final Supplier<NetworkPortInfo> link;
  private final Supplier<NetworkNumber> localNetwork;
  private final int virtualNetwork;
  private final Function<ServedDevice, Octets> subscriptions;
  private final LastRestart restart;

  /**
   * The suppliers are called again each time an object's properties are built.
   *
   * @param subscriptions gives a device's Active_COV_Subscriptions
   */
  public DeviceProperties(
      DeviceIdentity identity,
      Supplier<NetworkPortInfo> link,
      Supplier<NetworkNumber> localNetwork,
      int virtualNetwork,
      Function<ServedDevice, Octets> subscriptions,
      LastRestart restart) {
    this.restart = restart;
    this.identity = identity;
    this.link = link;
    this.localNetwork = localNetwork;
    this.virtualNetwork = virtualNetwork;
    this.subscriptions = subscriptions;
  }

  /** Empty if the device has no such object, or it is a point. */
  public Optional<ObjectProperties> of(ServedDevice device, ObjectId id) {
    if (id.equals(device.id())) {
      return Optional.of(device(device));
    }
    return Optional.ofNullable(device.views().get(id))
        .map(DeviceProperties::view)
        .or(() -> Optional.ofNullable(device.ports().get(id)).map(name -> port(device, id, name)));
  }

  private ObjectProperties device(ServedDevice device) {
    NetworkPortInfo portInfo = link.get();
    ObjectProperties properties =
        new ObjectProperties(device.id(), device.name())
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
            .array(PropertyId.OBJECT_LIST, device.objects(), Datum.Id::new)
            .unsigned(PropertyId.MAX_APDU_LENGTH_ACCEPTED, portInfo.maxApdu())
            .enumerated(PropertyId.SEGMENTATION_SUPPORTED, DeviceIdentity.SEGMENTED_TRANSMIT)
            .unsigned(PropertyId.APDU_TIMEOUT, identity.timeout().toMillis())
            .unsigned(PropertyId.NUMBER_OF_APDU_RETRIES, identity.retries())
            .encoded(PropertyId.DEVICE_ADDRESS_BINDING, () -> Octets.EMPTY)
            .unsigned(PropertyId.DATABASE_REVISION, device.revision())
            .optional()
            .text(PropertyId.DESCRIPTION, device.description())
            .text(ServerPropertyId.LOCATION, identity.location())
            .unsigned(ServerPropertyId.MAX_SEGMENTS_ACCEPTED, 1)
            .unsigned(ServerPropertyId.APDU_SEGMENT_TIMEOUT, identity.timeout().toMillis())
            .array(
                ServerPropertyId.STRUCTURED_OBJECT_LIST,
                List.copyOf(device.views().keySet()),
                Datum.Id::new)
            .encoded(ServerPropertyId.ACTIVE_COV_SUBSCRIPTIONS, () -> subscriptions.apply(device));
    restart.addTo(properties, device);
    return device.address() == null && portInfo instanceof NetworkPortInfo.MstpPort mstp
        ? master(properties, mstp)
        : properties;
  }

  private static ObjectProperties view(StructuredView view) {
    return new ObjectProperties(view.id(), view.name())
        .enumerated(ServerPropertyId.NODE_TYPE, NODE_IS_DEVICE)
        .constructedArray(
            ServerPropertyId.SUBORDINATE_LIST,
            view.members(),
            (out, member) -> out.objectId(1, member))
        .optional()
        .text(PropertyId.DESCRIPTION, view.device());
  }

  private ObjectProperties port(ServedDevice device, ObjectId id, String name) {
    NetworkPortInfo portInfo = link.get();
    ObjectProperties properties =
        new ObjectProperties(id, name)
            .add(PropertyId.STATUS_FLAGS, Datum.Bits.of(4))
            .enumerated(ServerPropertyId.RELIABILITY, 0)
            .add(PropertyId.OUT_OF_SERVICE, new Datum.Bool(false))
            .enumerated(ServerPropertyId.PROTOCOL_LEVEL, BACNET_APPLICATION)
            .add(ServerPropertyId.CHANGES_PENDING, new Datum.Bool(false))
            .unsigned(ServerPropertyId.APDU_LENGTH, portInfo.maxApdu());
    if (id.equals(ServedDevice.VIRTUAL_PORT)) {
      Address address = device.address();
      return network(
          properties,
          VIRTUAL,
          NetworkNumber.configured(virtualNetwork),
          0,
          address == null ? Octets.of(new byte[2]) : address.mac());
    } else if (portInfo instanceof NetworkPortInfo.MstpPort mstp) {
      return master(network(properties, MSTP, localNetwork.get(), mstp.baud(), mstp.mac()), mstp);
    }
    return ip(
        network(properties, IPV4, localNetwork.get(), 0, portInfo.mac()),
        (NetworkPortInfo.IpPort) portInfo);
  }

  private static ObjectProperties network(
      ObjectProperties properties, int type, NetworkNumber number, int speed, Octets mac) {
    return properties
        .enumerated(ServerPropertyId.NETWORK_TYPE, type)
        .unsigned(ServerPropertyId.NETWORK_NUMBER, number.number())
        .enumerated(ServerPropertyId.NETWORK_NUMBER_QUALITY, number.quality().code())
        .add(ServerPropertyId.LINK_SPEED, new Datum.Real((float) speed))
        .optional()
        .add(ServerPropertyId.MAC_ADDRESS, octets(mac));
  }

  private static ObjectProperties master(
      ObjectProperties properties, NetworkPortInfo.MstpPort mstp) {
    return properties
        .unsigned(ServerPropertyId.MAX_MASTER, mstp.maxMaster())
        .unsigned(ServerPropertyId.MAX_INFO_FRAMES, mstp.maxInfoFrames());
  }

  /** Java cannot tell the default gateway or the name server, so both are given as not known. */
  private static ObjectProperties ip(ObjectProperties properties, NetworkPortInfo.IpPort ip) {
    boolean foreign = ip.bbmd().length() > 0;
    properties
        .enumerated(ServerPropertyId.BACNET_IP_MODE, foreign ? 1 : 0)
        .add(ServerPropertyId.IP_ADDRESS, octets(ip.mac().slice(0, 4)))
        .unsigned(ServerPropertyId.BACNET_IP_UDP_PORT, udpPort(ip.mac()))
        .add(ServerPropertyId.IP_SUBNET_MASK, octets(ip.mask()))
        .add(ServerPropertyId.IP_DEFAULT_GATEWAY, octets(NO_ADDRESS))
        .array(ServerPropertyId.IP_DNS_SERVER, List.of(NO_ADDRESS), DeviceProperties::octets);
    return foreign
        ? properties
            .encoded(ServerPropertyId.FD_BBMD_ADDRESS, () -> hostAndPort(ip.bbmd()))
            .unsigned(ServerPropertyId.FD_SUBSCRIPTION_LIFETIME, ip.lifetime())
        : properties;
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
