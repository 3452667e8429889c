package io.ferrule.modbus.master;

import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parser;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How one device is spoken to.
 *
 * @param stated the framing, if it is not left to the port
 * @param late how long after its timeout a reply is still reckoned with
 * @param delay idle time before a request, beyond the protocol's
 */
record Options(
    int unit,
    int base,
    Optional<Framing> stated,
    Tuning tuning,
    Duration timeout,
    Duration late,
    Duration delay,
    boolean coilsAsMany,
    boolean registersAsMany,
    BitFunction bitFunction) {
  static final String TIMEOUT = "1s";
  static final String LATE = "3s";
  static final String DELAY = "0ms";
  static final int LAST_UNIT = 255;
  static final String BROADCAST =
      "0 is the broadcast address in RTU and ASCII, which no device answers; expected 1 to 247";

  /** How a bit of a register is written. */
  enum BitFunction {
    AUTO,
    MASK,
    READ_WRITE
  }

  static Options read(Settings settings, Duration timeout) {
    Keys keys = new Keys(settings);
    Options options =
        new Options(
            keys.integer("unit", 1, 0, LAST_UNIT),
            keys.integer("base", 0, 0, 1),
            keys.get("framing", "auto", Options::statedFraming),
            new Tuning(keys.optional("baud", Tuning.BAUD), keys.optional("format", Tuning.FORMAT)),
            timeout,
            keys.duration("late", LATE),
            keys.duration("delay", DELAY),
            keys.get("coil.function", "5", either(5, 15)),
            keys.get("register.function", "6", either(6, 16)),
            keys.get("bit.function", "auto", Options::bitFunction));
    if (options.stated.filter(options::broadcastsIn).isPresent()) {
      settings.error("unit", BROADCAST);
    }
    if (!options.tuning.carries(options.framing(Medium.SERIAL))) {
      settings.error("format", "only framing = ascii works with 7 data bits, and none with fewer");
    }
    return options;
  }

  Framing framing(Medium medium) {
    return stated.orElse(Framing.usualOn(medium));
  }

  boolean broadcastsIn(Framing framing) {
    return unit == Frame.BROADCAST && framing != Framing.TCP;
  }

  /** Baud rate and ASCII tell two devices apart. Parity does not, since some never check it. */
  String address() {
    return "unit "
        + unit
        + (framing(Medium.SERIAL) == Framing.ASCII ? " in ASCII" : "")
        + tuning.baud().map(baud -> " at " + baud + " baud").orElse("");
  }

  /** The idle time before a request. */
  Duration gap(long characterTime) {
    return Tuning.gap(characterTime).plus(delay);
  }

  /** True for the second function. */
  private static Parser<Boolean> either(int single, int many) {
    return text -> {
      if (!text.matches("0?" + single + "|" + many)) {
        throw BadInput.expected(single + " or " + many, text);
      }
      return Integer.parseInt(text) == many;
    };
  }

  private static Optional<Framing> statedFraming(String text) throws BadInput {
    if (!text.matches("(?i)auto|rtu|ascii|tcp")) {
      throw BadInput.expected("auto, rtu, ascii or tcp", text);
    }
    return Stream.of(Framing.values())
        .filter(each -> each.name().equalsIgnoreCase(text))
        .findFirst();
  }

  private static BitFunction bitFunction(String text) throws BadInput {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "auto" -> BitFunction.AUTO;
      case "22" -> BitFunction.MASK;
      case "read-write" -> BitFunction.READ_WRITE;
      default -> throw BadInput.expected("auto, 22 or read-write", text);
    };
  }
}
