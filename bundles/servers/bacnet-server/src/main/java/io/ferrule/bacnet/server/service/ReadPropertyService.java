package io.ferrule.bacnet.server.service;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.PropertyResult;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.object.DeviceProperties;
import io.ferrule.bacnet.server.object.ObjectProperties;
import io.ferrule.bacnet.server.object.PointObjectProperties;
import io.ferrule.bacnet.server.object.PointObjectWrite;
import io.ferrule.bacnet.server.transaction.ServerTransaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;

/** ReadProperty and ReadPropertyMultiple. All the values of one reply are of one instant. */
final class ReadPropertyService {
  private final Points points;
  private final PointObjectProperties pointObjects;
  private final DeviceProperties deviceProperties;
  private final Loop loop;
  private final Duration timeout;

  ReadPropertyService(
      PointObjectWrite.ObjectContext context, DeviceProperties deviceProperties, Duration timeout) {
    points = context.points();
    pointObjects = context.objects();
    loop = context.loop();
    this.deviceProperties = deviceProperties;
    this.timeout = timeout;
  }

  void property(ServerTransaction transaction) throws Malformed {
    PropertyRef asked =
        resolve(transaction.device(), ReadProperty.decodeRequest(transaction.body()));
    readPoints(
        transaction.device(),
        List.of(asked),
        propertiesByObject -> {
          Outcome outcome = read(propertiesByObject.apply(asked.object()), asked);
          if (outcome instanceof Outcome.Found found) {
            transaction.succeed(ReadProperty.encodeAck(asked, found.value()));
          } else {
            transaction.fail((ErrorCode) outcome);
          }
        });
  }

  void multiple(ServerTransaction transaction) throws Malformed {
    List<List<PropertyRef>> specifications =
        ReadPropertyMultiple.decodeSpecifications(transaction.body()).stream()
            .map(asked -> asked.stream().map(each -> resolve(transaction.device(), each)).toList())
            .toList();
    readPoints(
        transaction.device(),
        specifications.stream().flatMap(List::stream).toList(),
        propertiesByObject -> answer(transaction, specifications, propertiesByObject));
  }

  /** An object's current properties, without reading the field device. */
  Optional<ObjectProperties> properties(ServedDevice device, ObjectId id) {
    PointObject pointObject = device.pointObjects().get(id);
    return pointObject == null
        ? deviceProperties.of(device, id)
        : Optional.of(
            pointObjects.properties(
                device, pointObject, points.read(List.of(pointObject.point())).get(0)));
  }

  static PropertyRef resolve(ServedDevice device, PropertyRef asked) {
    return new PropertyRef(device.resolve(asked.object()), asked.property(), asked.index());
  }

  /** Stops as soon as the reply is too long: a short request can ask for a great deal. */
  private static void answer(
      ServerTransaction transaction,
      List<List<PropertyRef>> specifications,
      Function<ObjectId, Optional<ObjectProperties>> propertiesByObject) {
    Encoder out = new Encoder();
    int length = 0;
    for (List<PropertyRef> asked : specifications) {
      List<PropertyResult> results = new ArrayList<>();
      for (PropertyRef each : asked) {
        Optional<ObjectProperties> properties = propertiesByObject.apply(each.object());
        for (PropertyRef property :
            properties.map(found -> found.expand(each)).orElse(List.of(each))) {
          Outcome outcome = read(properties, property);
          length += outcome instanceof Outcome.Found found ? found.value().length() : 0;
          if (length > transaction.maxResultLength()) {
            transaction.tooLong();
            return;
          }
          results.add(new PropertyResult(property, outcome));
        }
      }
      out.octets(ReadPropertyMultiple.encodeResult(asked.get(0).object(), results));
    }
    transaction.succeed(out.done());
  }

  private static Outcome read(Optional<ObjectProperties> properties, PropertyRef property) {
    return properties.map(found -> found.read(property)).orElse(ErrorCode.UNKNOWN_OBJECT);
  }

  /** Waits for the field only if a value is wanted that is on demand, or was just written. */
  private void readPoints(
      ServedDevice device,
      List<PropertyRef> asked,
      Consumer<Function<ObjectId, Optional<ObjectProperties>>> then) {
    Set<String> valued = new LinkedHashSet<>();
    for (PropertyRef each : asked) {
      PointObject pointObject = device.pointObjects().get(each.object());
      if (pointObject != null
          && pointObjects.needsFieldRead(device, pointObject, each.property())) {
        valued.add(pointObject.point());
      }
    }
    List<String> names = List.copyOf(valued);
    Consumer<List<Reading>> finish =
        readings -> then.accept(propertiesByObject(device, names, readings));
    Optional<CompletionStage<List<Reading>>> refresh =
        names.isEmpty() ? Optional.empty() : points.refresh(names, timeout);
    if (refresh.isPresent()) {
      refresh.get().thenAccept(readings -> loop.execute(() -> finish.accept(readings)));
    } else {
      finish.accept(points.read(names));
    }
  }

  private Function<ObjectId, Optional<ObjectProperties>> propertiesByObject(
      ServedDevice device, List<String> names, List<Reading> readings) {
    Map<String, Reading> byPoint = new HashMap<>();
    for (int index = 0; index < names.size(); index++) {
      byPoint.put(names.get(index), readings.get(index));
    }
    Map<ObjectId, Optional<ObjectProperties>> made = new HashMap<>();
    return object ->
        made.computeIfAbsent(
            object,
            id -> {
              PointObject pointObject = device.pointObjects().get(id);
              Reading reading = pointObject == null ? null : byPoint.get(pointObject.point());
              return pointObject == null || reading == null
                  ? properties(device, id)
                  : Optional.of(pointObjects.properties(device, pointObject, reading));
            });
  }
}
