package io.ferrule.bacnet.ptp.client.discovery;

import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.ptp.client.point.ObjectFamily;
import io.ferrule.bacnet.ptp.client.request.ConfirmedRequester;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Lists a device's objects and reads what a table needs of each, one request at a time. */
public final class ObjectDiscovery implements Discovery.Search {
  static final int MAX_OBJECTS = 10_000;

  /** The octets of a reply beside its elements, and for each element of the object list. */
  private static final int LIST_HEADER = 10;

  private static final int LIST_ELEMENT = 12;

  /**
   * The estimated octets of one text property. If a reply is too long, the request is split in two.
   */
  private static final int TEXT_PROPERTY = 40;

  private enum DiscoveryPhase {
    START,
    WHOLE_LIST,
    LENGTH,
    ELEMENTS,
    DETAILS
  }

  private final CompletableFuture<Discovered> result = new CompletableFuture<>();
  private final PropertyBatchReader reader = new PropertyBatchReader();
  private final DiscoveredTable table = new DiscoveredTable();
  private final Deque<ObjectId> undescribed = new ArrayDeque<>();
  private DiscoveryPhase phase = DiscoveryPhase.START;
  private List<PropertyRef> list = List.of();
  private volatile String progress = "waiting for the device";

  @Override
  public String progress() {
    return over() ? "finished" : progress;
  }

  @Override
  public CompletionStage<Discovered> result() {
    return result.minimalCompletionStage();
  }

  @Override
  public void cancel() {
    end("cancelled");
  }

  boolean over() {
    return result.isDone();
  }

  /** Ends the discovery; an empty failure means success. Any thread may call it. */
  void end(String failure) {
    result.complete(table.finish(failure));
  }

  /** Sends the next request, or ends the discovery. Call it on the loop, with no request open. */
  public void step(ConfirmedRequester requester, int instance, boolean multiple) {
    if (reader.stuck() && phase == DiscoveryPhase.WHOLE_LIST) {
      // Some devices do not answer when the reply would be too long.
      reader.skip();
    } else if (reader.stuck()) {
      end(reader.lastError());
    }
    while (!over() && reader.finished()) {
      advance(new ObjectId(ObjectId.DEVICE, instance), requester.maxApdu());
    }
    if (!over()) {
      collectDetails();
      report();
      reader.send(requester, multiple);
    }
  }

  private void advance(ObjectId device, int maxApdu) {
    switch (phase) {
      case START -> fetch(DiscoveryPhase.WHOLE_LIST, device, LongStream.of(PropertyRef.WHOLE), 1);
      case WHOLE_LIST ->
          reader
              .take(list.get(0))
              .ifPresentOrElse(
                  all -> describe(all, maxApdu),
                  () -> fetch(DiscoveryPhase.LENGTH, device, LongStream.of(0), 1));
      case LENGTH -> fetchElements(device, maxApdu);
      case ELEMENTS -> {
        List<Datum> all =
            list.stream()
                .flatMap(element -> reader.take(element).orElse(List.of()).stream())
                .toList();
        if (all.size() < list.size()) {
          table.note(
              "entries of the object list that could not be read: " + (list.size() - all.size()));
        }
        describe(all, maxApdu);
      }
      case DETAILS -> {
        collectDetails();
        end("");
      }
    }
  }

  private void fetch(DiscoveryPhase next, ObjectId device, LongStream indexes, int batchSize) {
    phase = next;
    list =
        indexes.mapToObj(index -> new PropertyRef(device, PropertyId.OBJECT_LIST, index)).toList();
    reader.add(list, batchSize);
  }

  private void fetchElements(ObjectId device, int maxApdu) {
    List<Datum> reply = reader.take(list.get(0)).orElse(List.of());
    if (reply.size() == 1 && reply.get(0) instanceof Datum.Unsigned length && length.value() >= 0) {
      if (length.value() > MAX_OBJECTS) {
        table.note(
            "the device has "
                + length.value()
                + " objects; only the first "
                + MAX_OBJECTS
                + " were read");
      }
      LongStream indexes = LongStream.rangeClosed(1, Math.min(length.value(), MAX_OBJECTS));
      fetch(DiscoveryPhase.ELEMENTS, device, indexes, (maxApdu - LIST_HEADER) / LIST_ELEMENT);
    } else {
      end(
          "its object list cannot be read: "
              + reader.lastError()
              + (device.instance() == ObjectId.WILDCARD ? "; set the key instance" : ""));
    }
  }

  private void describe(List<Datum> entries, int maxApdu) {
    phase = DiscoveryPhase.DETAILS;
    List<ObjectId> objects =
        entries.stream()
            .flatMap(entry -> entry instanceof Datum.Id id ? Stream.of(id.value()) : Stream.empty())
            .filter(
                object ->
                    object.type() != ObjectId.DEVICE && object.instance() != ObjectId.WILDCARD)
            .distinct()
            .toList();
    objects.stream()
        .filter(object -> ObjectFamily.of(object).isPresent())
        .forEach(undescribed::add);
    if (undescribed.size() < objects.size()) {
      table.note(
          "objects left out because they are not analog, binary or multi-state: "
              + (objects.size() - undescribed.size()));
    }
    reader.add(
        undescribed.stream()
            .flatMap(object -> DiscoveredTable.properties(object).stream())
            .toList(),
        Math.max(1, maxApdu / TEXT_PROPERTY));
  }

  /** Properties are read in order, so all objects before the upcoming one are complete. */
  private void collectDetails() {
    ObjectId upcoming = reader.upcoming().map(PropertyRef::object).orElse(null);
    while (!undescribed.isEmpty() && !undescribed.element().equals(upcoming)) {
      table.add(undescribed.remove(), reader);
    }
  }

  private void report() {
    progress =
        switch (phase) {
          case DETAILS ->
              "reading object " + (table.size() + 1) + " of " + (table.size() + undescribed.size());
          case ELEMENTS ->
              "listing object " + reader.upcoming().orElseThrow().index() + " of " + list.size();
          default -> "reading the object list";
        };
  }
}
