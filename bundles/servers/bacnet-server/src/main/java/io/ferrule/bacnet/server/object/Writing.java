package io.ferrule.bacnet.server.object;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.layout.PointType;
import io.ferrule.bacnet.server.layout.Values;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One write to a property of a point's object, from its checks until its outcome.
 *
 * <p>Out of service, an object is cut off from its point. An input or value then shows what it is
 * told, which is forgotten afterwards. An output's commands are held, and count from its return.
 */
public final class Writing {
  private static final Logger LOG = LoggerFactory.getLogger(Writing.class);
  private static final int TEXT_TAG = 7;

  /**
   * What all of a server's writes work with.
   *
   * @param underWay those that wait for the field
   */
  public record Plant(
      Points points,
      PointObjects objects,
      Increments increments,
      Loop loop,
      Set<PendingWrite> underWay) {}

  private final Plant plant;
  private final Node node;
  private final Offer offer;
  private final Local local;
  private final String origin;
  private final Duration within;
  private final Consumer<Optional<ErrorCode>> done;

  /**
   * Prepares a write.
   *
   * @param done hears of the outcome once, on the loop; empty is success
   */
  public Writing(
      Plant plant,
      Node node,
      Offer offer,
      String origin,
      Duration within,
      Consumer<Optional<ErrorCode>> done) {
    this.plant = plant;
    this.node = node;
    this.offer = offer;
    this.origin = origin;
    this.within = within;
    this.done = done;
    local = plant.objects().local(node, offer);
  }

  /** The property is known to exist, and to have no index unless it is an array. */
  public void start(WriteProperty write) {
    int property = write.property().property();
    if (!mayWrite(property)) {
      fail(ErrorCode.WRITE_ACCESS_DENIED);
      return;
    }
    Datum datum;
    try {
      datum = Decoder.single(write.value());
    } catch (Malformed notOneValue) {
      fail(ErrorCode.INVALID_DATA_TYPE);
      return;
    }
    if (local.returning) {
      fail(Errors.DEVICE_BUSY);
    } else if (property == PropertyId.PRESENT_VALUE) {
      presentValue(
          datum,
          write.priority() == WriteProperty.NO_PRIORITY
              ? PointObjects.PRIORITIES
              : write.priority());
    } else if (property == PropertyId.OUT_OF_SERVICE && datum instanceof Datum.Bool out) {
      outOfService(out.value());
    } else if (property == Prop.COV_INCREMENT && datum instanceof Datum.Real increment) {
      setIf(increment.value() >= 0, () -> plant.increments().set(node, offer, increment.value()));
    } else if (property == Prop.RELIABILITY && datum instanceof Datum.Enumerated reliability) {
      Datum shown = Objects.requireNonNull(local.held).value();
      setIf(
          reliability.value() <= Shown.LAST_RELIABILITY,
          () -> local.held = new Shown(shown, (int) reliability.value(), true));
    } else {
      fail(ErrorCode.INVALID_DATA_TYPE);
    }
  }

  private boolean mayWrite(int property) {
    return switch (property) {
      case PropertyId.PRESENT_VALUE ->
          offer.writable() || (local.held != null && !offer.isOutput());
      case PropertyId.OUT_OF_SERVICE, Prop.COV_INCREMENT -> true;
      case Prop.RELIABILITY -> local.held != null;
      default -> false;
    };
  }

  private void presentValue(Datum datum, int priority) {
    boolean release = offer.isOutput() && datum instanceof Datum.Null;
    Shown held = local.held;
    if (!release && !Values.hasType(offer, datum)) {
      boolean rareText =
          offer.family() == PointType.Family.TEXT
              && datum instanceof Datum.Other other
              && other.tag() == TEXT_TAG;
      fail(rareText ? Errors.CHARACTER_SET_NOT_SUPPORTED : ErrorCode.INVALID_DATA_TYPE);
    } else if (held != null && offer.isOutput()) {
      setIf(release || withinLimits(datum), () -> local.heldCommands.put(priority, datum));
    } else if (held != null) {
      setIf(
          Values.inRange(offer, datum),
          () -> local.held = new Shown(datum, held.reliability(), true));
    } else {
      toField(datum, priority, within, done);
    }
  }

  private Optional<Value> convert(Datum datum) {
    return Values.inRange(offer, datum) ? Values.toValue(offer, datum) : Optional.empty();
  }

  private boolean withinLimits(Datum datum) {
    PointInfo info = Objects.requireNonNull(offer.info());
    return convert(datum)
        .flatMap(Value::number)
        .filter(number -> info.min() == null || number.compareTo(info.min()) >= 0)
        .filter(number -> info.max() == null || number.compareTo(info.max()) <= 0)
        .isPresent();
  }

  private void toField(
      Datum datum, int priority, Duration time, Consumer<Optional<ErrorCode>> then) {
    Value value = datum instanceof Datum.Null ? null : convert(datum).orElse(null);
    if (value == null && !(datum instanceof Datum.Null)) {
      then.accept(
          ended(datum, new WriteResult(WriteResult.Outcome.BAD_VALUE, "it cannot be converted")));
      return;
    }
    PendingWrite pending =
        offer.isOutput()
            ? plant.points().command(offer.point(), priority, value, origin, time)
            : plant.points().write(List.of(new Write(offer.point(), value)), origin, time);
    Consumer<WriteResult> end =
        result -> {
          plant.underWay().remove(pending);
          then.accept(ended(datum, result));
        };
    plant.underWay().add(pending);
    pending.result().thenAccept(result -> plant.loop().execute(() -> end.accept(result)));
  }

  private Optional<ErrorCode> ended(Datum datum, WriteResult result) {
    if (result.outcome() == WriteResult.Outcome.CONFIRMED) {
      local.processError = false;
      if (!offer.readable() && !offer.isOutput()) {
        local.written = datum;
      }
    } else if (result.outcome() == WriteResult.Outcome.BAD_VALUE) {
      local.processError = offer.type() == PointType.ANALOG_OUTPUT;
    }
    return Errors.of(result);
  }

  private void outOfService(boolean out) {
    if (out && local.held == null) {
      Shown last =
          plant.objects().polled(offer, local, plant.points().read(List.of(offer.point())).get(0));
      local.held = new Shown(last.value(), last.reliability(), true);
      LOG.info("{} took the object of {} out of service", origin, offer.point());
    } else if (!out && local.held != null) {
      local.returning = true;
      commandNext(inSafeOrder(), plant.loop().now() + within.toNanos());
      return;
    }
    done.accept(Optional.empty());
  }

  /**
   * Orders the held commands so that only the final winner reaches the field: first a new winner
   * that is at least as high as the old one, then the others from the lowest up.
   */
  private Deque<Integer> inSafeOrder() {
    if (!offer.writable()) {
      local.heldCommands.clear();
    }
    Deque<Integer> order = new ArrayDeque<>(local.heldCommands.descendingKeySet());
    int old =
        plant.points().priorities(offer.point()).keySet().stream()
            .min(Comparator.naturalOrder())
            .orElse(PointObjects.PRIORITIES);
    local.heldCommands.headMap(old, true).entrySet().stream()
        .filter(slot -> !(slot.getValue() instanceof Datum.Null))
        .findFirst()
        .ifPresent(
            winner -> {
              order.remove(winner.getKey());
              order.addFirst(winner.getKey());
            });
    return order;
  }

  /** If the field does not take a command, the object stays out of service. */
  private void commandNext(Deque<Integer> order, long deadline) {
    Integer priority = order.poll();
    if (priority == null) {
      local.returning = false;
      local.held = null;
      LOG.info("{} put the object of {} back in service", origin, offer.point());
      done.accept(Optional.empty());
      return;
    }
    toField(
        Objects.requireNonNull(local.heldCommands.get(priority)),
        priority,
        Duration.ofNanos(Math.max(0, deadline - plant.loop().now())),
        error -> {
          if (error.isPresent()) {
            local.returning = false;
            done.accept(error);
          } else {
            local.heldCommands.remove(priority);
            commandNext(order, deadline);
          }
        });
  }

  private void setIf(boolean inRange, Runnable change) {
    if (inRange) {
      change.run();
      done.accept(Optional.empty());
    } else {
      fail(ErrorCode.VALUE_OUT_OF_RANGE);
    }
  }

  private void fail(ErrorCode error) {
    done.accept(Optional.of(error));
  }
}
