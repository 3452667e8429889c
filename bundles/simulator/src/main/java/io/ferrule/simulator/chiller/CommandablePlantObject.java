package io.ferrule.simulator.chiller;

import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An object that is commanded through its 16 priorities. */
final class CommandablePlantObject extends PlantObject {
  /** Relinquish_Default is stored as one more priority, below all the others. */
  private static final int DEFAULT = WriteProperty.LOWEST_PRIORITY + 1;

  private final NavigableMap<Integer, Double> slots;
  private final double least;
  private final double most;
  private final Consumer<String> log;

  CommandablePlantObject(
      ObjectId id,
      String name,
      int units,
      double usual,
      double least,
      double most,
      Consumer<String> log) {
    this(id, name, units, new TreeMap<>(Map.of(DEFAULT, usual)), least, most, log);
  }

  private CommandablePlantObject(
      ObjectId id,
      String name,
      int units,
      NavigableMap<Integer, Double> slots,
      double least,
      double most,
      Consumer<String> log) {
    super(id, name, units, () -> slots.firstEntry().getValue());
    this.slots = slots;
    this.least = least;
    this.most = most;
    this.log = log;
  }

  double value() {
    return slots.firstEntry().getValue();
  }

  @Override
  public List<Integer> properties() {
    return Stream.concat(
            super.properties().stream(),
            Stream.of(PropertyId.PRIORITY_ARRAY, PropertyId.RELINQUISH_DEFAULT))
        .toList();
  }

  @Override
  public Outcome read(PropertyRef property) {
    return switch (property.property()) {
      case PropertyId.PRIORITY_ARRAY ->
          Outcome.array(property, IntStream.range(1, DEFAULT).mapToObj(this::slot).toList());
      case PropertyId.RELINQUISH_DEFAULT -> Outcome.scalar(property, slot(DEFAULT));
      default -> super.read(property);
    };
  }

  @Override
  public Optional<ErrorCode> write(WriteProperty write) {
    if (write.property().property() != PropertyId.PRESENT_VALUE) {
      return Optional.of(ErrorCode.WRITE_ACCESS_DENIED);
    }
    int priority =
        write.priority() == WriteProperty.NO_PRIORITY
            ? WriteProperty.LOWEST_PRIORITY
            : write.priority();
    try {
      Datum datum = Decoder.single(write.value());
      if (datum instanceof Datum.Null) {
        slots.remove(priority);
        log.accept(id() + " = NULL at priority " + priority);
        return Optional.empty();
      } else if (analog() && datum instanceof Datum.Real real) {
        return command(real.value(), priority);
      } else if (!analog() && datum instanceof Datum.Enumerated state) {
        return command((float) state.value(), priority);
      }
      return Optional.of(ErrorCode.INVALID_DATA_TYPE);
    } catch (Malformed malformed) {
      return Optional.of(ErrorCode.INVALID_DATA_TYPE);
    }
  }

  private Optional<ErrorCode> command(float number, int priority) {
    if (!(number >= least && number <= most)) {
      return Optional.of(ErrorCode.VALUE_OUT_OF_RANGE);
    }
    slots.put(priority, (double) number);
    log.accept(id() + " = " + number + " at priority " + priority);
    return Optional.empty();
  }

  private Datum slot(int priority) {
    Double number = slots.get(priority);
    return number == null ? Datum.NULL : datum(number);
  }
}
