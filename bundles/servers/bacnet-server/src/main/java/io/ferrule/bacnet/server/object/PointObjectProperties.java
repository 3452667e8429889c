package io.ferrule.bacnet.server.object;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.PointObjectKey;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.PresentValueConverter;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.store.ServerState;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import io.ferrule.internal.state.StateFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Builds the properties of the points' objects from their readings, priority arrays and local
 * state.
 */
public final class PointObjectProperties {
  static final int PRIORITIES = WriteProperty.LOWEST_PRIORITY;

  private static final String HELD_RELEASES = "held-releases";
  private static final LocalObjectState DEFAULT_STATE = new LocalObjectState();
  private static final List<Integer> SLOTS = IntStream.rangeClosed(1, PRIORITIES).boxed().toList();
  private static final Set<Integer> FROM_THE_FIELD =
      Set.of(
          PropertyId.PRESENT_VALUE,
          PropertyId.STATUS_FLAGS,
          ServerPropertyId.RELIABILITY,
          PropertyId.RELINQUISH_DEFAULT);

  private final Points points;
  private final CovIncrements increments;
  private final ServerState stored;
  private final Map<PointObjectKey, LocalObjectState> locals = new HashMap<>();

  public PointObjectProperties(Points points, CovIncrements increments, ServerState stored) {
    this.points = points;
    this.increments = increments;
    this.stored = stored;
    stored.read(HELD_RELEASES, this::readHeldReleases);
  }

  /** Whether reading this property is a reason to read an on-demand point. */
  public boolean needsFieldRead(ServedDevice device, PointObject pointObject, int property) {
    return (FROM_THE_FIELD.contains(property) || ObjectProperties.isGroup(property))
        && peek(device, pointObject).outOfServiceState == null;
  }

  public CovState covState(ServedDevice device, PointObject pointObject, Reading reading) {
    LocalObjectState local = peek(device, pointObject);
    CovState held = local.outOfServiceState;
    if (!pointObject.commandable()) {
      return held == null ? polled(pointObject, local, reading) : held;
    }
    CovState idle = held == null ? polled(pointObject, local, reading) : held;
    Map.Entry<Integer, Optional<Datum>> winner = commands(pointObject, local).firstEntry();
    int reliability = idle.reliability();
    if (held == null && reliability != CovState.COMMUNICATION_FAILURE && winner != null) {
      reliability =
          winner.getValue().isEmpty()
              ? CovState.UNRELIABLE_OTHER
              : commanded(pointObject, reliability);
    }
    return new CovState(
        winner == null ? idle.value() : winner.getValue().orElse(idle.value()),
        reliability,
        held != null);
  }

  public ObjectProperties properties(
      ServedDevice device, PointObject pointObject, Reading reading) {
    CovState state = covState(device, pointObject, reading);
    ObjectProperties properties =
        new ObjectProperties(pointObject.id(), pointObject.name())
            .add(PropertyId.PRESENT_VALUE, state.value())
            .add(PropertyId.STATUS_FLAGS, state.statusFlags());
    if (pointObject.family() == PointObjectType.ValueFamily.TEXT) {
      properties.optional();
    }
    properties
        .enumerated(PropertyId.EVENT_STATE, 0)
        .add(PropertyId.OUT_OF_SERVICE, new Datum.Bool(state.outOfService()));
    boolean output = pointObject.type().role() == PointObjectType.ObjectRole.OUTPUT;
    if (output) {
      addPriorities(properties, pointObject, peek(device, pointObject), reading);
    }
    switch (pointObject.family()) {
      case ANALOG -> addAnalog(properties, pointObject, increments.of(device, pointObject));
      case BINARY -> addBinary(properties, pointObject);
      case MULTI_STATE -> addStates(properties, pointObject);
      case TEXT -> {}
    }
    if (pointObject.commandable() && !output) {
      addPriorities(properties, pointObject, peek(device, pointObject), reading);
    }
    return properties
        .text(PropertyId.DESCRIPTION, pointObject.description())
        .enumerated(ServerPropertyId.RELIABILITY, state.reliability());
  }

  /** Forgets the objects that are gone. */
  public void keepOnly(ServerLayout layout) {
    for (PointObjectKey key : List.copyOf(locals.keySet())) {
      // After a restart, the point's driver may still be starting.
      boolean awaited = stored.has(key.row(HELD_RELEASES)) && points.info(key.point()).isEmpty();
      if (layout.pointObject(key).isEmpty() && !awaited) {
        locals.remove(key);
        stored.remove(key.row(HELD_RELEASES), StateFile.Sync.AT_ONCE);
      }
    }
  }

  /**
   * A slot that a client has freed or replaced while the object is out of service is still filled
   * in the point database. So that it cannot come back with a restart, the object then stays out of
   * service, with that slot free. Held values are not stored: they could reach another device.
   */
  void storeHeldReleases(ServedDevice device, PointObject pointObject) {
    LocalObjectState local = peek(device, pointObject);
    Object[] key = PointObjectKey.of(device, pointObject).row(HELD_RELEASES);
    CovState held = local.outOfServiceState;
    String freed =
        local.heldCommands.keySet().stream()
            .filter(priority -> points.priorities(pointObject.point()).containsKey(priority))
            .map(String::valueOf)
            .collect(Collectors.joining(" "));
    if (held == null || freed.isEmpty()) {
      stored.remove(key, StateFile.Sync.AT_ONCE);
    } else {
      stored.put(key, StateFile.Sync.AT_ONCE, Encoder.of(held.value()), held.reliability(), freed);
    }
    stored.commit();
  }

  private void readHeldReleases(StoredRow row) {
    PointObjectKey key = PointObjectKey.read(row);
    LocalObjectState local = new LocalObjectState();
    local.outOfServiceState = new CovState(row.datum(), row.integer(), true);
    for (String priority : row.text().split(" ", -1)) {
      local.heldCommands.put(Integer.parseInt(priority), Datum.NULL);
    }
    locals.put(key, local);
  }

  public void read(String rowType, StoredRow row) {
    locals
        .computeIfAbsent(PointObjectKey.read(row), absent -> new LocalObjectState())
        .read(rowType, row);
  }

  public void write(StoredCsvFile.RowWriter out) {
    locals.forEach((key, local) -> local.write(key, out));
  }

  LocalObjectState local(ServedDevice device, PointObject pointObject) {
    return locals.computeIfAbsent(
        PointObjectKey.of(device, pointObject), absent -> new LocalObjectState());
  }

  /** The point's own value, without any command. */
  CovState polled(PointObject pointObject, LocalObjectState local, Reading reading) {
    Value value = reading.value();
    Optional<Datum> datum =
        value == null ? Optional.empty() : PresentValueConverter.toDatum(pointObject, value);
    int reliability =
        switch (reading.quality()) {
          case GOOD -> datum.isPresent() ? CovState.NO_FAULT : CovState.UNRELIABLE_OTHER;
          case FAULT -> CovState.UNRELIABLE_OTHER;
          case WAITING, STALE, OFFLINE -> CovState.COMMUNICATION_FAILURE;
        };
    if (!pointObject.readable()) {
      datum =
          pointObject.commandable()
              ? relinquishDefault(pointObject)
                  .filter(any -> points.winnerConfirmed(pointObject.point()))
              : Optional.ofNullable(local.written);
      reliability = unreadable(pointObject, datum.isPresent());
    }
    Value fallback = pointObject.fallback();
    if (reliability != CovState.NO_FAULT && fallback != null) {
      datum = PresentValueConverter.toDatum(pointObject, fallback);
      if (pointObject.isConstant()) {
        reliability = datum.isPresent() ? CovState.NO_FAULT : CovState.UNRELIABLE_OTHER;
      }
    }
    return new CovState(
        datum.orElse(PresentValueConverter.placeholder(pointObject)), reliability, false);
  }

  /**
   * The Reliability of a write-only point: it is good once the point has been written, while its
   * device is online.
   */
  private int unreadable(PointObject pointObject, boolean written) {
    Value online =
        points
            .read(List.of(pointObject.device() + "/" + StatusPoint.ONLINE.info().name()))
            .get(0)
            .value();
    if (!Value.of(true).equals(online)) {
      return CovState.COMMUNICATION_FAILURE;
    } else if (written) {
      return CovState.NO_FAULT;
    }
    return pointObject.commandable() ? CovState.NO_OUTPUT : CovState.UNRELIABLE_OTHER;
  }

  private int commanded(PointObject pointObject, int ofReading) {
    if (!pointObject.readable()) {
      return points.winnerConfirmed(pointObject.point())
          ? CovState.NO_FAULT
          : CovState.UNRELIABLE_OTHER;
    }
    // Compare again after the settling check, because the read-back may have arrived just before
    // it.
    boolean differs =
        ofReading == CovState.NO_FAULT
            && readBackDiffers(pointObject)
            && !points.toleratesReadBack(pointObject.point())
            && !points.settling(pointObject.point())
            && readBackDiffers(pointObject);
    return differs ? CovState.UNRELIABLE_OTHER : ofReading;
  }

  private Optional<Datum> relinquishDefault(PointObject pointObject) {
    return points
        .relinquishDefault(pointObject.point())
        .flatMap(value -> PresentValueConverter.toDatum(pointObject, value));
  }

  private boolean readBackDiffers(PointObject pointObject) {
    Map.Entry<Integer, Value> winner =
        new TreeMap<>(points.priorities(pointObject.point())).firstEntry();
    Value readBack = points.read(List.of(pointObject.point())).get(0).value();
    return winner != null
        && readBack != null
        && !PresentValueConverter.readBackMatches(pointObject, winner.getValue(), readBack);
  }

  /** The filled slots; one is empty if another server put there what this object cannot show. */
  private NavigableMap<Integer, Optional<Datum>> commands(
      PointObject pointObject, LocalObjectState local) {
    NavigableMap<Integer, Optional<Datum>> slots = new TreeMap<>();
    points
        .priorities(pointObject.point())
        .forEach(
            (priority, value) ->
                slots.put(priority, PresentValueConverter.toDatum(pointObject, value)));
    local.heldCommands.forEach((priority, datum) -> slots.put(priority, Optional.of(datum)));
    slots.values().removeIf(Optional.of(Datum.NULL)::equals);
    return slots;
  }

  private void addPriorities(
      ObjectProperties properties,
      PointObject pointObject,
      LocalObjectState local,
      Reading reading) {
    NavigableMap<Integer, Optional<Datum>> slots = commands(pointObject, local);
    properties
        .array(
            PropertyId.PRIORITY_ARRAY,
            SLOTS,
            slot -> slots.getOrDefault(slot, Optional.empty()).orElse(Datum.NULL))
        .add(
            PropertyId.RELINQUISH_DEFAULT,
            relinquishDefault(pointObject)
                .orElseGet(
                    () ->
                        (local.outOfServiceState == null
                                ? polled(pointObject, local, reading)
                                : local.outOfServiceState)
                            .value()))
        .add(
            ServerPropertyId.CURRENT_COMMAND_PRIORITY,
            slots.isEmpty() ? Datum.NULL : new Datum.Unsigned(slots.firstKey()));
  }

  private static void addAnalog(
      ObjectProperties properties, PointObject pointObject, float increment) {
    properties
        .enumerated(PropertyId.UNITS, pointObject.units())
        .optional()
        .add(ServerPropertyId.COV_INCREMENT, new Datum.Real(increment));
    List<Float> limits = pointObject.limits();
    if (!limits.isEmpty()) {
      properties
          .add(ServerPropertyId.MIN_PRES_VALUE, new Datum.Real(limits.get(0)))
          .add(ServerPropertyId.MAX_PRES_VALUE, new Datum.Real(limits.get(1)));
    }
  }

  private static void addBinary(ObjectProperties properties, PointObject pointObject) {
    if (pointObject.type().role() != PointObjectType.ObjectRole.VALUE) {
      properties.enumerated(PropertyId.POLARITY, 0);
    }
    List<String> texts =
        pointObject.states().isEmpty() ? List.of("off", "on") : pointObject.states();
    properties
        .optional()
        .text(ServerPropertyId.INACTIVE_TEXT, texts.get(0))
        .text(ServerPropertyId.ACTIVE_TEXT, texts.get(1));
  }

  private static void addStates(ObjectProperties properties, PointObject pointObject) {
    properties.unsigned(ServerPropertyId.NUMBER_OF_STATES, pointObject.stateCount()).optional();
    if (!pointObject.states().isEmpty()) {
      properties.array(PropertyId.STATE_TEXT, pointObject.states(), Datum.Text::new);
    }
  }

  private LocalObjectState peek(ServedDevice device, PointObject pointObject) {
    return locals.isEmpty()
        ? DEFAULT_STATE
        : locals.getOrDefault(PointObjectKey.of(device, pointObject), DEFAULT_STATE);
  }
}
