package io.ferrule.bacnet.ptp.client.discovery;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.ptp.client.request.ConfirmedRequester;
import io.ferrule.bacnet.ptp.client.request.ReplyInterpreter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads properties in batches, and splits a batch in two if the device refuses it. */
final class PropertyBatchReader implements ConfirmedRequester.ReplyListener {
  private static final int TRIES = 3;

  private final Deque<List<PropertyRef>> batches = new ArrayDeque<>();
  private final Map<PropertyRef, Octets> values = new HashMap<>();
  private boolean multiple = true;
  private int unansweredTries;
  private String lastError = "";

  /**
   * Ignores a Device object's instance: a request for the wildcard is answered with the real one.
   */
  private static PropertyRef key(PropertyRef property) {
    return property.object().type() == ObjectId.DEVICE
        ? new PropertyRef(
            new ObjectId(ObjectId.DEVICE, ObjectId.WILDCARD), property.property(), property.index())
        : property;
  }

  void add(List<PropertyRef> properties, int batchSize) {
    for (int from = 0; from < properties.size(); from += batchSize) {
      batches.add(properties.subList(from, Math.min(properties.size(), from + batchSize)));
    }
  }

  boolean finished() {
    return batches.isEmpty();
  }

  /** Whether the current request has gone unanswered too often. */
  boolean stuck() {
    return unansweredTries >= TRIES;
  }

  /** Drops the current batch. */
  void skip() {
    batches.remove();
    unansweredTries = 0;
  }

  /** The last error, as a message for the user. */
  String lastError() {
    return lastError;
  }

  /** The first property that has yet to be read. */
  Optional<PropertyRef> upcoming() {
    return Optional.ofNullable(batches.peek()).map(batch -> batch.get(0));
  }

  /** Removes and returns a property's values; empty if it could not be read. */
  Optional<List<Datum>> take(PropertyRef property) {
    Octets value = values.remove(key(property));
    if (value == null) {
      return Optional.empty();
    }
    try {
      List<Datum> all = new ArrayList<>();
      for (Decoder in = new Decoder(value); in.hasMore(); ) {
        all.add(in.datum());
      }
      return Optional.of(all);
    } catch (Malformed malformed) {
      lastError = "the device's reply is malformed: " + malformed.getMessage();
      return Optional.empty();
    }
  }

  void send(ConfirmedRequester requester, boolean mayUseMultiple) {
    while (!(multiple && mayUseMultiple) && batches.element().size() > 1) {
      halve();
    }
    List<PropertyRef> batch = batches.element();
    if (batch.size() == 1) {
      requester.read(batch.get(0), this);
    } else {
      requester.read(batch, this);
    }
  }

  @Override
  public void replied(Apdu.Reply reply) {
    unansweredTries = 0;
    List<PropertyRef> batch = batches.element();
    if (storeResults(reply, batch) || batch.size() == 1) {
      batches.remove();
    } else {
      multiple &= !ReplyInterpreter.unsupported(reply);
      halve();
    }
  }

  @Override
  public void timedOut(String why) {
    linkFailed(why);
    if (stuck() && batches.element().size() > 1) {
      multiple = false;
      unansweredTries = 0;
    }
  }

  @Override
  public void linkFailed(String why) {
    lastError = why;
    unansweredTries++;
  }

  private boolean storeResults(Apdu.Reply reply, List<PropertyRef> batch) {
    if (!(reply instanceof Apdu.ComplexAck ack)) {
      lastError = ReplyInterpreter.failureText(reply);
      return false;
    }
    try {
      List<PropertyRef> asked = batch.stream().map(PropertyBatchReader::key).toList();
      ReplyInterpreter.results(ack)
          .forEach(
              (property, outcome) -> {
                if (outcome instanceof Outcome.Found found && asked.contains(key(property))) {
                  values.put(key(property), found.value());
                }
              });
      return true;
    } catch (Malformed malformed) {
      lastError = "the device's reply is malformed: " + malformed.getMessage();
      return false;
    }
  }

  private void halve() {
    List<PropertyRef> batch = batches.remove();
    batches.push(batch.subList(batch.size() / 2, batch.size()));
    batches.push(batch.subList(0, batch.size() / 2));
  }
}
