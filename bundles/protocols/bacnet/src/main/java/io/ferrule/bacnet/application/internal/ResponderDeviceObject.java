package io.ferrule.bacnet.application.internal;

import io.ferrule.bacnet.application.BacnetObject;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.application.Responder;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Device object of a {@link Responder}. */
public final class ResponderDeviceObject implements BacnetObject {
  /** The last revision that asks for neither Property_List nor a Network Port object. */
  private static final int REVISION = 12;

  private static final int SERVICE_BITS = 40;
  private static final int OBJECT_TYPE_BITS = 51;
  private static final int WHO_IS_BIT = 34;
  private static final String SOFTWARE = "1";

  private final ObjectId id;
  private final List<Datum.Id> objectList;
  private final Map<Integer, Datum> fixed = new TreeMap<>();

  public ResponderDeviceObject(
      IAm identity, String name, boolean readsMultiple, List<ObjectId> others) {
    id = new ObjectId(ObjectId.DEVICE, identity.instance());
    objectList = Stream.concat(Stream.of(id), others.stream()).map(Datum.Id::new).toList();
    int[] types = objectList.stream().mapToInt(object -> object.value().type()).toArray();
    int[] services =
        IntStream.concat(
                IntStream.of(ReadProperty.SERVICE, WriteProperty.SERVICE, WHO_IS_BIT),
                readsMultiple ? IntStream.of(ReadPropertyMultiple.SERVICE) : IntStream.empty())
            .toArray();
    fixed.put(PropertyId.OBJECT_IDENTIFIER, new Datum.Id(id));
    fixed.put(PropertyId.OBJECT_NAME, new Datum.Text(name));
    fixed.put(PropertyId.OBJECT_TYPE, new Datum.Enumerated(ObjectId.DEVICE));
    fixed.put(PropertyId.SYSTEM_STATUS, new Datum.Enumerated(0));
    fixed.put(PropertyId.VENDOR_NAME, new Datum.Text("Ferrule"));
    fixed.put(PropertyId.VENDOR_IDENTIFIER, new Datum.Unsigned(identity.vendor()));
    fixed.put(PropertyId.MODEL_NAME, new Datum.Text("Ferrule"));
    fixed.put(PropertyId.FIRMWARE_REVISION, new Datum.Text(SOFTWARE));
    fixed.put(PropertyId.APPLICATION_SOFTWARE_VERSION, new Datum.Text(SOFTWARE));
    fixed.put(PropertyId.PROTOCOL_VERSION, new Datum.Unsigned(1));
    fixed.put(PropertyId.PROTOCOL_REVISION, new Datum.Unsigned(REVISION));
    fixed.put(PropertyId.PROTOCOL_SERVICES_SUPPORTED, Datum.Bits.of(SERVICE_BITS, services));
    fixed.put(PropertyId.PROTOCOL_OBJECT_TYPES_SUPPORTED, Datum.Bits.of(OBJECT_TYPE_BITS, types));
    fixed.put(PropertyId.MAX_APDU_LENGTH_ACCEPTED, new Datum.Unsigned(identity.maxApdu()));
    fixed.put(PropertyId.SEGMENTATION_SUPPORTED, new Datum.Enumerated(identity.segmentation()));
    fixed.put(PropertyId.APDU_TIMEOUT, new Datum.Unsigned(3000));
    fixed.put(PropertyId.NUMBER_OF_APDU_RETRIES, new Datum.Unsigned(0));
    fixed.put(PropertyId.DATABASE_REVISION, new Datum.Unsigned(1));
  }

  @Override
  public ObjectId id() {
    return id;
  }

  @Override
  public List<Integer> properties() {
    return Stream.concat(
            fixed.keySet().stream(),
            Stream.of(PropertyId.OBJECT_LIST, PropertyId.DEVICE_ADDRESS_BINDING))
        .toList();
  }

  @Override
  public Outcome read(PropertyRef property) {
    Datum value = fixed.get(property.property());
    return switch (property.property()) {
      case PropertyId.OBJECT_LIST -> Outcome.array(property, objectList);
      case PropertyId.DEVICE_ADDRESS_BINDING -> Outcome.scalar(property);
      default -> value == null ? ErrorCode.UNKNOWN_PROPERTY : Outcome.scalar(property, value);
    };
  }
}
