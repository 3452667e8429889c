package io.ferrule.bacnet.server.object;

import io.ferrule.api.point.PendingWrite;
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
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.PresentValueConverter;
import io.ferrule.bacnet.server.layout.ServedDevice;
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
 * <p>While Out_Of_Service is true, an object is disconnected from its point. An input or value
 * object then shows what is written to it, which is discarded afterwards. A commandable object's
 * commands are held, and take effect when it returns to service.
 */
public final class PointObjectWrite {
  private static final Logger LOG = LoggerFactory.getLogger(PointObjectWrite.class);
  private static final int TEXT_TAG = 7;

  /**
   * The services and state that all of a server's objects share.
   *
   * @param underWay the writes that wait for a field device
   */
  public record ObjectContext(
      Points points,
      PointObjectProperties objects,
      CovIncrements increments,
      Loop loop,
      Set<PendingWrite> underWay) {}

  private final ObjectContext context;
  private final ServedDevice device;
  private final PointObject pointObject;
  private final LocalObjectState local;
  private final String origin;
  private final Duration within;
  private final Consumer<Optional<ErrorCode>> done;

  /**
   * Prepares a write.
   *
   * @param done is called once with the error, on the loop; empty means success
   */
  public PointObjectWrite(
      ObjectContext context,
      ServedDevice device,
      PointObject pointObject,
      String origin,
      Duration within,
      Consumer<Optional<ErrorCode>> done) {
    this.context = context;
    this.device = device;
    this.pointObject = pointObject;
    this.origin = origin;
    this.within = within;
    this.done =
        error -> {
          context.objects().storeHeldReleases(device, pointObject);
          done.accept(error);
        };
    local = context.objects().local(device, pointObject);
  }

  /**
   * Starts the write. The caller has checked that the property exists, and has no index unless it
   * is an array.
   */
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
      fail(ServerErrorCodes.DEVICE_BUSY);
    } else if (property == PropertyId.PRESENT_VALUE) {
      presentValue(
          datum,
          write.priority() == WriteProperty.NO_PRIORITY
              ? PointObjectProperties.PRIORITIES
              : write.priority());
    } else if (property == PropertyId.OUT_OF_SERVICE && datum instanceof Datum.Bool out) {
      outOfService(out.value());
    } else if (property == ServerPropertyId.COV_INCREMENT
        && datum instanceof Datum.Real increment) {
      setIf(
          increment.value() >= 0,
          () -> context.increments().set(device, pointObject, increment.value()));
    } else if (property == ServerPropertyId.RELIABILITY
        && datum instanceof Datum.Enumerated reliability) {
      Datum state = Objects.requireNonNull(local.outOfServiceState).value();
      setIf(
          reliability.value() <= CovState.LAST_RELIABILITY,
          () -> local.outOfServiceState = new CovState(state, (int) reliability.value(), true));
    } else {
      fail(ErrorCode.INVALID_DATA_TYPE);
    }
  }

  private boolean mayWrite(int property) {
    return switch (property) {
      case PropertyId.PRESENT_VALUE ->
          pointObject.writable() || (local.outOfServiceState != null && !pointObject.commandable());
      case PropertyId.OUT_OF_SERVICE, ServerPropertyId.COV_INCREMENT -> true;
      case ServerPropertyId.RELIABILITY -> local.outOfServiceState != null;
      default -> false;
    };
  }

  private void presentValue(Datum datum, int priority) {
    boolean release = pointObject.commandable() && datum instanceof Datum.Null;
    CovState held = local.outOfServiceState;
    if (datum instanceof Datum.Null
        && !release
        && pointObject.type().role() == PointObjectType.ObjectRole.VALUE) {
      // Clients release whatever they wrote to. Without slots there is nothing to free.
      done.accept(Optional.empty());
    } else if (!release && !PresentValueConverter.hasType(pointObject, datum)) {
      boolean unsupportedCharset =
          pointObject.family() == PointObjectType.ValueFamily.TEXT
              && datum instanceof Datum.Other other
              && other.tag() == TEXT_TAG;
      fail(
          unsupportedCharset
              ? ServerErrorCodes.CHARACTER_SET_NOT_SUPPORTED
              : ErrorCode.INVALID_DATA_TYPE);
    } else if (held != null && pointObject.commandable()) {
      setIf(release || withinLimits(datum), () -> local.heldCommands.put(priority, datum));
    } else if (held != null) {
      setIf(
          PresentValueConverter.inRange(pointObject, datum),
          () -> local.outOfServiceState = new CovState(datum, held.reliability(), true));
    } else {
      toField(datum, priority, within, done);
    }
  }

  private Optional<Value> convert(Datum datum) {
    return PresentValueConverter.inRange(pointObject, datum)
        ? PresentValueConverter.toValue(pointObject, datum)
        : Optional.empty();
  }

  private boolean withinLimits(Datum datum) {
    return convert(datum)
        .filter(value -> PresentValueConverter.withinLimits(pointObject, value))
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
        pointObject.commandable()
            ? context.points().command(pointObject.point(), priority, value, origin, time)
            : context.points().write(List.of(new Write(pointObject.point(), value)), origin, time);
    Consumer<WriteResult> end =
        result -> {
          context.underWay().remove(pending);
          then.accept(ended(datum, result));
        };
    context.underWay().add(pending);
    pending.result().thenAccept(result -> context.loop().execute(() -> end.accept(result)));
  }

  private Optional<ErrorCode> ended(Datum datum, WriteResult result) {
    if (!pointObject.readable() && !pointObject.commandable()) {
      if (result.outcome() == WriteResult.Outcome.CONFIRMED) {
        local.written = datum;
      } else if (result.outcome() == WriteResult.Outcome.UNKNOWN) {
        local.written = null;
      }
    }
    return ServerErrorCodes.of(result);
  }

  private void outOfService(boolean out) {
    if (out && local.outOfServiceState == null) {
      CovState last =
          context
              .objects()
              .polled(
                  pointObject, local, context.points().read(List.of(pointObject.point())).get(0));
      local.outOfServiceState = new CovState(last.value(), last.reliability(), true);
      LOG.info("{} took the object of {} out of service", origin, pointObject.point());
    } else if (!out && local.outOfServiceState != null) {
      local.returning = true;
      commandNext(inSafeOrder(), context.loop().now() + within.toNanos());
      return;
    }
    done.accept(Optional.empty());
  }

  /**
   * Orders the held commands so that only the final winner reaches the field: first a new winner
   * that is at least as high as the old one, then the others from the lowest up.
   */
  private Deque<Integer> inSafeOrder() {
    if (!pointObject.writable()) {
      local.heldCommands.clear();
    }
    Deque<Integer> order = new ArrayDeque<>(local.heldCommands.descendingKeySet());
    int old =
        context.points().priorities(pointObject.point()).keySet().stream()
            .min(Comparator.naturalOrder())
            .orElse(PointObjectProperties.PRIORITIES);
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
      local.outOfServiceState = null;
      LOG.info("{} put the object of {} back in service", origin, pointObject.point());
      done.accept(Optional.empty());
      return;
    }
    toField(
        Objects.requireNonNull(local.heldCommands.get(priority)),
        priority,
        Duration.ofNanos(Math.max(0, deadline - context.loop().now())),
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
