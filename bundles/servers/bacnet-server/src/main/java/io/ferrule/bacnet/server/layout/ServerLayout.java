package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.network.Address;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All of a server's devices at one moment. Immutable. */
public final class ServerLayout {
  private final List<ServedDevice> devices;
  private final Map<Integer, ServedDevice> byInstance = new HashMap<>();
  private final Map<Address, ServedDevice> byAddress = new HashMap<>();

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

  public long objectCount() {
    return devices.stream().mapToLong(device -> device.objects().size()).sum();
  }
}
