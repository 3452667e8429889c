package io.ferrule.bacnet.server.object;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.ObjectKey;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.layout.PointType;
import io.ferrule.bacnet.server.layout.Values;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What the points' objects show, from their readings, priority arrays and local state. */
public final class PointObjects {
  static final int PRIORITIES = WriteProperty.LOWEST_PRIORITY;

  private static final Local UNTOUCHED = new Local();
  private static final List<Integer> SLOTS = IntStream.rangeClosed(1, PRIORITIES).boxed().toList();
  private static final Set<Integer> FROM_THE_FIELD =
      Set.of(
          PropertyId.PRESENT_VALUE,
          PropertyId.STATUS_FLAGS,
          Prop.RELIABILITY,
          PropertyId.RELINQUISH_DEFAULT);

  private final Points points;
  private final Increments increments;
  private final Map<ObjectKey, Local> locals = new HashMap<>();

  public PointObjects(Points points, Increments increments) {
    this.points = points;
    this.increments = increments;
  }

  /** Whether reading this property is a reason to read an on-demand point. */
  public boolean asksTheField(Node node, Offer offer, int property) {
    return (FROM_THE_FIELD.contains(property) || Sheet.isGroup(property))
        && peek(node, offer).held == null;
  }

  public Shown show(Node node, Offer offer, Reading reading) {
    Local local = peek(node, offer);
    Shown held = local.held;
    if (!offer.isOutput()) {
      return held == null ? polled(offer, local, reading) : held;
    }
    Shown idle = held == null ? polled(offer, local, reading) : held;
    Map.Entry<Integer, Optional<Datum>> winner = commands(offer, local).firstEntry();
    int reliability = idle.reliability();
    if (held == null && reliability != Shown.COMMUNICATION_FAILURE) {
      if (local.processError) {
        reliability = Shown.PROCESS_ERROR;
      } else if (winner != null) {
        reliability =
            winner.getValue().isEmpty() ? Shown.UNRELIABLE_OTHER : commanded(offer, reliability);
      }
    }
    return new Shown(
        winner == null ? idle.value() : winner.getValue().orElse(idle.value()),
        reliability,
        held != null);
  }

  public Sheet sheet(Node node, Offer offer, Reading reading) {
    Shown shown = show(node, offer, reading);
    Sheet sheet =
        new Sheet(offer.id(), offer.name())
            .add(PropertyId.PRESENT_VALUE, shown.value())
            .add(PropertyId.STATUS_FLAGS, shown.statusFlags());
    if (offer.family() == PointType.Family.TEXT) {
      sheet.optional();
    }
    sheet
        .enumerated(PropertyId.EVENT_STATE, 0)
        .add(PropertyId.OUT_OF_SERVICE, new Datum.Bool(shown.outOfService()));
    if (offer.isOutput()) {
      addPriorities(sheet, offer, peek(node, offer), reading);
    }
    switch (offer.family()) {
      case ANALOG -> addAnalog(sheet, offer, increments.of(node, offer));
      case BINARY -> addBinary(sheet, offer);
      case MULTI_STATE -> addStates(sheet, offer);
      case TEXT -> {}
    }
    return sheet
        .text(PropertyId.DESCRIPTION, offer.description())
        .enumerated(Prop.RELIABILITY, shown.reliability());
  }

  /** Forgets the objects that are gone. */
  public void keepOnly(Layout layout) {
    locals.keySet().removeIf(key -> layout.offer(key).isEmpty());
  }

  public void read(String sort, Fields row) {
    locals.computeIfAbsent(ObjectKey.read(row), absent -> new Local()).read(sort, row);
  }

  public void write(StoredFile.RowWriter out) {
    locals.forEach((key, local) -> local.write(key, out));
  }

  Local local(Node node, Offer offer) {
    return locals.computeIfAbsent(ObjectKey.of(node, offer), absent -> new Local());
  }

  /** The point's own value, without any command. */
  Shown polled(Offer offer, Local local, Reading reading) {
    Value value = reading.value();
    Optional<Datum> datum = value == null ? Optional.empty() : Values.toDatum(offer, value);
    int reliability =
        switch (reading.quality()) {
          case GOOD -> datum.isPresent() ? Shown.NO_FAULT : Shown.UNRELIABLE_OTHER;
          case FAULT -> Shown.UNRELIABLE_OTHER;
          case WAITING, STALE, OFFLINE -> Shown.COMMUNICATION_FAILURE;
        };
    if (!offer.readable()) {
      datum = Optional.ofNullable(local.written);
      reliability = unreadable(offer, datum.isPresent());
    }
    Value fallback = offer.fallback();
    if (reliability != Shown.NO_FAULT && fallback != null) {
      datum = Values.toDatum(offer, fallback);
    }
    return new Shown(datum.orElse(Values.blank(offer)), reliability, false);
  }

  /**
   * A point that can only be written has a value once it has been, and while its device answers.
   */
  private int unreadable(Offer offer, boolean written) {
    Value online =
        points
            .read(List.of(offer.device() + "/" + StatusPoint.ONLINE.info().name()))
            .get(0)
            .value();
    if (!Value.of(true).equals(online)) {
      return Shown.COMMUNICATION_FAILURE;
    } else if (written) {
      return Shown.NO_FAULT;
    }
    return offer.isOutput() ? Shown.NO_OUTPUT : Shown.UNRELIABLE_OTHER;
  }

  private int commanded(Offer offer, int ofReading) {
    if (!offer.readable()) {
      return Shown.NO_FAULT;
    }
    // It is read again after the question, as the read-back may have come just before it.
    boolean differs =
        ofReading == Shown.NO_FAULT
            && readBackDiffers(offer)
            && !points.settling(offer.point())
            && readBackDiffers(offer);
    return differs ? Shown.UNRELIABLE_OTHER : ofReading;
  }

  private boolean readBackDiffers(Offer offer) {
    Map.Entry<Integer, Value> winner = new TreeMap<>(points.priorities(offer.point())).firstEntry();
    Value readBack = points.read(List.of(offer.point())).get(0).value();
    return winner != null && readBack != null && !Values.agree(offer, winner.getValue(), readBack);
  }

  /** The filled slots; one is empty if another server put there what this object cannot show. */
  private NavigableMap<Integer, Optional<Datum>> commands(Offer offer, Local local) {
    NavigableMap<Integer, Optional<Datum>> slots = new TreeMap<>();
    points
        .priorities(offer.point())
        .forEach((priority, value) -> slots.put(priority, Values.toDatum(offer, value)));
    local.heldCommands.forEach((priority, datum) -> slots.put(priority, Optional.of(datum)));
    slots.values().removeIf(Optional.of(Datum.NULL)::equals);
    return slots;
  }

  private void addPriorities(Sheet sheet, Offer offer, Local local, Reading reading) {
    NavigableMap<Integer, Optional<Datum>> slots = commands(offer, local);
    sheet
        .array(
            PropertyId.PRIORITY_ARRAY,
            SLOTS,
            slot -> slots.getOrDefault(slot, Optional.empty()).orElse(Datum.NULL))
        .add(
            PropertyId.RELINQUISH_DEFAULT,
            (local.held == null ? polled(offer, local, reading) : local.held).value())
        .add(
            Prop.CURRENT_COMMAND_PRIORITY,
            slots.isEmpty() ? Datum.NULL : new Datum.Unsigned(slots.firstKey()));
  }

  private static void addAnalog(Sheet sheet, Offer offer, float increment) {
    sheet
        .enumerated(PropertyId.UNITS, offer.units())
        .optional()
        .add(Prop.COV_INCREMENT, new Datum.Real(increment));
    List<Float> limits = offer.limits();
    if (!limits.isEmpty()) {
      sheet
          .add(Prop.MIN_PRES_VALUE, new Datum.Real(limits.get(0)))
          .add(Prop.MAX_PRES_VALUE, new Datum.Real(limits.get(1)));
    }
  }

  private static void addBinary(Sheet sheet, Offer offer) {
    if (offer.type().role() != PointType.Role.VALUE) {
      sheet.enumerated(PropertyId.POLARITY, 0);
    }
    List<String> texts = offer.states().isEmpty() ? List.of("off", "on") : offer.states();
    sheet.optional().text(Prop.INACTIVE_TEXT, texts.get(0)).text(Prop.ACTIVE_TEXT, texts.get(1));
  }

  private static void addStates(Sheet sheet, Offer offer) {
    sheet.unsigned(Prop.NUMBER_OF_STATES, offer.stateCount()).optional();
    if (!offer.states().isEmpty()) {
      sheet.array(PropertyId.STATE_TEXT, offer.states(), Datum.Text::new);
    }
  }

  private Local peek(Node node, Offer offer) {
    return locals.isEmpty() ? UNTOUCHED : locals.getOrDefault(ObjectKey.of(node, offer), UNTOUCHED);
  }
}
