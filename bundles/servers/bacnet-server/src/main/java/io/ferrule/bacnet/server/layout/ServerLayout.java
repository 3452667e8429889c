package io.ferrule.bacnet.server.layout;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.bacnet.network.Address;
import io.ferrule.mapping.Parsers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All of a server's devices at one moment. Immutable. */
public final class ServerLayout {
  private final List<ServedDevice> devices;
  private final Map<Integer, ServedDevice> byInstance = new HashMap<>();
  private final Map<Address, ServedDevice> byAddress = new HashMap<>();
  private volatile @Nullable List<ServedPoint> served;

  /** The gateway's own device comes first. */
  public ServerLayout(List<ServedDevice> devices) {
    this.devices = List.copyOf(devices);
    for (ServedDevice device : devices) {
      byInstance.put(device.instance(), device);
      if (device.address() != null) {
        byAddress.put(device.address(), device);
      }
    }
  }

  public ServedDevice gateway() {
    return devices.get(0);
  }

  public List<ServedDevice> devices() {
    return devices;
  }

  public List<ServedDevice> virtualDevices() {
    return devices.subList(1, devices.size());
  }

  public Optional<ServedDevice> device(int instance) {
    return Optional.ofNullable(byInstance.get(instance));
  }

  public Optional<ServedDevice> device(Address address) {
    return Optional.ofNullable(byAddress.get(address));
  }

  public Optional<PointObject> pointObject(PointObjectKey key) {
    return device(key.device())
        .map(device -> device.pointObjects().get(key.object()))
        .filter(pointObject -> pointObject.point().equals(key.point()));
  }

  /** The objects that serve points or constants. The list is made when it is first wanted. */
  public List<ServedPoint> served() {
    List<ServedPoint> known = served;
    if (known == null) {
      known =
          devices.stream()
              .flatMap(
                  device ->
                      device.objects().stream()
                          .flatMap(id -> Stream.ofNullable(device.pointObjects().get(id)))
                          .map(object -> served(device, object)))
              .toList();
      served = known;
    }
    return known;
  }

  private static ServedPoint served(ServedDevice device, PointObject object) {
    Access writable = object.readable() ? Access.READ_WRITE : Access.WRITE;
    return new ServedPoint(
        object.isConstant() ? "" : object.point(),
        (device.address() == null ? "" : "device " + device.instance() + " ")
            + Parsers.word(object.type())
            + ":"
            + object.id().instance(),
        Parsers.word(object.family()),
        object.writable() ? writable : Access.READ,
        "",
        0);
  }

  public long objectCount() {
    return devices.stream().mapToLong(device -> device.objects().size()).sum();
  }
}
