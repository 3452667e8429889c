package io.ferrule.bacnet.application;

import io.ferrule.bacnet.application.internal.ResponderDeviceObject;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A small device with a fixed set of objects: answers Who-Is, reads and writes, unsegmented. */
public final class Responder {
  private static final ObjectId ANY_DEVICE = new ObjectId(ObjectId.DEVICE, ObjectId.WILDCARD);

  private final IAm identity;
  private final boolean readsMultiple;
  private final ResponderDeviceObject device;
  private final Map<ObjectId, BacnetObject> objects = new HashMap<>();

  /**
   * Creates the responder and its Device object.
   *
   * @param readsMultiple whether it supports ReadPropertyMultiple
   */
  public Responder(
      IAm identity, String name, boolean readsMultiple, List<? extends BacnetObject> others) {
    this.identity = identity;
    this.readsMultiple = readsMultiple;
    device =
        new ResponderDeviceObject(
            identity, name, readsMultiple, others.stream().map(BacnetObject::id).toList());
    objects.put(device.id(), device);
    others.forEach(object -> objects.put(object.id(), object));
  }

  /** The APDU to send back; empty if this one needs no answer. */
  public Optional<Apdu> answer(Apdu apdu) throws Malformed {
    if (apdu instanceof Apdu.Request request) {
      return Optional.of(reply(request));
    }
    boolean wanted =
        apdu instanceof Apdu.Unconfirmed request
            && request.service() == WhoIs.SERVICE
            && WhoIs.decode(request.body()).covers(identity.instance());
    return wanted ? Optional.of(identity.toApdu()) : Optional.empty();
  }

  private Apdu reply(Apdu.Request request) {
    Apdu tooLong = new Apdu.Abort(request.invokeId(), true, Apdu.Abort.SEGMENTATION_NOT_SUPPORTED);
    if (request.segment() != null) {
      return tooLong;
    }
    try {
      Apdu reply = execute(request);
      return reply.encode().length() > Math.min(request.maxApdu(), identity.maxApdu())
          ? tooLong
          : reply;
    } catch (Malformed malformed) {
      return new Apdu.Reject(request.invokeId(), Apdu.Reject.INVALID_TAG);
    }
  }

  private Apdu execute(Apdu.Request request) throws Malformed {
    if (request.service() == ReadProperty.SERVICE) {
      PropertyRef property = resolve(ReadProperty.decodeRequest(request.body()));
      Outcome outcome = read(property);
      return outcome instanceof Outcome.Found found
          ? ack(request, ReadProperty.encodeAck(property, found.value()))
          : failure(request, (ErrorCode) outcome);
    } else if (request.service() == ReadPropertyMultiple.SERVICE && readsMultiple) {
      Encoder out = new Encoder();
      for (List<PropertyRef> asked : ReadPropertyMultiple.decodeSpecifications(request.body())) {
        List<PropertyResult> results =
            asked.stream()
                .map(this::resolve)
                .flatMap(this::expand)
                .map(property -> new PropertyResult(property, read(property)))
                .toList();
        out.octets(ReadPropertyMultiple.encodeResult(resolve(asked.get(0)).object(), results));
      }
      return ack(request, out.done());
    } else if (request.service() == WriteProperty.SERVICE) {
      WriteProperty write = WriteProperty.decode(request.body());
      BacnetObject object = objects.get(write.property().object());
      return (object == null ? Optional.of(ErrorCode.UNKNOWN_OBJECT) : object.write(write))
          .map(error -> failure(request, error))
          .orElseGet(() -> new Apdu.SimpleAck(request.invokeId(), request.service()));
    }
    return new Apdu.Reject(request.invokeId(), Apdu.Reject.UNRECOGNIZED_SERVICE);
  }

  private PropertyRef resolve(PropertyRef asked) {
    return asked.object().equals(ANY_DEVICE)
        ? new PropertyRef(device.id(), asked.property(), asked.index())
        : asked;
  }

  private Stream<PropertyRef> expand(PropertyRef asked) {
    BacnetObject object = objects.get(asked.object());
    if (object == null) {
      return Stream.of(asked);
    }
    return switch (asked.property()) {
      case PropertyId.ALL, PropertyId.REQUIRED ->
          object.properties().stream().map(property -> new PropertyRef(object.id(), property));
      case PropertyId.OPTIONAL -> Stream.empty();
      default -> Stream.of(asked);
    };
  }

  private Outcome read(PropertyRef property) {
    BacnetObject object = objects.get(property.object());
    return object == null ? ErrorCode.UNKNOWN_OBJECT : object.read(property);
  }

  private static Apdu ack(Apdu.Request request, Octets body) {
    return new Apdu.ComplexAck(request.invokeId(), request.service(), null, body);
  }

  private static Apdu failure(Apdu.Request request, ErrorCode error) {
    return new Apdu.Failure(request.invokeId(), request.service(), error.encode());
  }
}
