package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One BACnet device: the gateway's own, or a virtual one.
 *
 * @param address where a virtual device is; null for the gateway's own
 * @param fieldDevice the field device that a virtual device stands for; else empty
 * @param ports the names of its Network Port objects
 * @param objects all of them, in the order of its Object_List
 */
public record ServedDevice(
    ObjectId id,
    String name,
    String description,
    @Nullable Address address,
    String fieldDevice,
    long revision,
    Map<ObjectId, String> ports,
    Map<ObjectId, StructuredView> views,
    Map<ObjectId, PointObject> pointObjects,
    List<ObjectId> objects,
    Map<String, ObjectId> byName) {
  public static final int PORT_TYPE = 56;

  /** The port on the real network; only the gateway's own device has it. */
  public static final ObjectId LINK_PORT = new ObjectId(PORT_TYPE, 1);

  public static final ObjectId VIRTUAL_PORT = new ObjectId(PORT_TYPE, 2);

  public int instance() {
    return id.instance();
  }

  /**
   * Replaces the wildcard instance by this device, or by the Network Port through which it is
   * reached.
   */
  public ObjectId resolve(ObjectId asked) {
    if (asked.instance() == ObjectId.WILDCARD && asked.type() == ObjectId.DEVICE) {
      return id;
    } else if (asked.instance() == ObjectId.WILDCARD && asked.type() == PORT_TYPE) {
      return address == null ? LINK_PORT : VIRTUAL_PORT;
    }
    return asked;
  }

  /** Empty if there is no such object. */
  public Optional<String> nameOf(ObjectId object) {
    return Optional.ofNullable(pointObjects.get(object))
        .map(PointObject::name)
        .or(() -> Optional.ofNullable(views.get(object)).map(StructuredView::name))
        .or(() -> Optional.ofNullable(object.equals(id) ? name : ports.get(object)));
  }
}
