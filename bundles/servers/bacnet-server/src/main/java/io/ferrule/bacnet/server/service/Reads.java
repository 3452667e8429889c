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
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.object.DeviceSheets;
import io.ferrule.bacnet.server.object.PointObjects;
import io.ferrule.bacnet.server.object.Sheet;
import io.ferrule.bacnet.server.object.Writing;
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
final class Reads {
  private final Points points;
  private final PointObjects pointObjects;
  private final DeviceSheets deviceSheets;
  private final Loop loop;
  private final Duration timeout;

  Reads(Writing.Plant plant, DeviceSheets deviceSheets, Duration timeout) {
    points = plant.points();
    pointObjects = plant.objects();
    loop = plant.loop();
    this.deviceSheets = deviceSheets;
    this.timeout = timeout;
  }

  void property(Call call) throws Malformed {
    PropertyRef asked = resolve(call.node(), ReadProperty.decodeRequest(call.body()));
    gather(
        call.node(),
        List.of(asked),
        sheets -> {
          Outcome outcome = read(sheets.apply(asked.object()), asked);
          if (outcome instanceof Outcome.Found found) {
            call.succeed(ReadProperty.encodeAck(asked, found.value()));
          } else {
            call.fail((ErrorCode) outcome);
          }
        });
  }

  void multiple(Call call) throws Malformed {
    List<PropertyRef> asked =
        ReadPropertyMultiple.decodeRequest(call.body()).stream()
            .map(each -> resolve(call.node(), each))
            .toList();
    gather(call.node(), asked, sheets -> answer(call, asked, sheets));
  }

  /** An object as it stands, without asking the field. */
  Optional<Sheet> sheet(Node node, ObjectId id) {
    Offer offer = node.offers().get(id);
    return offer == null
        ? deviceSheets.of(node, id)
        : Optional.of(pointObjects.sheet(node, offer, points.read(List.of(offer.point())).get(0)));
  }

  static PropertyRef resolve(Node node, PropertyRef asked) {
    return new PropertyRef(node.resolve(asked.object()), asked.property(), asked.index());
  }

  /** Stops as soon as the reply is too long: a short request can ask for a great deal. */
  private static void answer(
      Call call, List<PropertyRef> asked, Function<ObjectId, Optional<Sheet>> sheets) {
    List<PropertyResult> results = new ArrayList<>();
    int length = 0;
    for (PropertyRef each : asked) {
      Optional<Sheet> sheet = sheets.apply(each.object());
      for (PropertyRef property : sheet.map(found -> found.expand(each)).orElse(List.of(each))) {
        Outcome outcome = read(sheet, property);
        length += outcome instanceof Outcome.Found found ? found.value().length() : 0;
        if (length > call.room()) {
          call.tooLong();
          return;
        }
        results.add(new PropertyResult(property, outcome));
      }
    }
    call.succeed(ReadPropertyMultiple.encodeAck(results));
  }

  private static Outcome read(Optional<Sheet> sheet, PropertyRef property) {
    return sheet.map(found -> found.read(property)).orElse(ErrorCode.UNKNOWN_OBJECT);
  }

  /** Waits for the field only if a value is wanted that is on demand, or was just written. */
  private void gather(
      Node node, List<PropertyRef> asked, Consumer<Function<ObjectId, Optional<Sheet>>> then) {
    Set<String> valued = new LinkedHashSet<>();
    for (PropertyRef each : asked) {
      Offer offer = node.offers().get(each.object());
      if (offer != null && pointObjects.asksTheField(node, offer, each.property())) {
        valued.add(offer.point());
      }
    }
    List<String> names = List.copyOf(valued);
    Consumer<List<Reading>> finish = readings -> then.accept(sheets(node, names, readings));
    Optional<CompletionStage<List<Reading>>> refresh =
        names.isEmpty() ? Optional.empty() : points.refresh(names, timeout);
    if (refresh.isPresent()) {
      refresh.get().thenAccept(readings -> loop.execute(() -> finish.accept(readings)));
    } else {
      finish.accept(points.read(names));
    }
  }

  private Function<ObjectId, Optional<Sheet>> sheets(
      Node node, List<String> names, List<Reading> readings) {
    Map<String, Reading> byPoint = new HashMap<>();
    for (int index = 0; index < names.size(); index++) {
      byPoint.put(names.get(index), readings.get(index));
    }
    Map<ObjectId, Optional<Sheet>> made = new HashMap<>();
    return object ->
        made.computeIfAbsent(
            object,
            id -> {
              Offer offer = node.offers().get(id);
              Reading reading = offer == null ? null : byPoint.get(offer.point());
              return offer == null || reading == null
                  ? sheet(node, id)
                  : Optional.of(pointObjects.sheet(node, offer, reading));
            });
  }
}
