package io.ferrule.modbus.master.device;

import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parser;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.link.MasterFrames;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/**
 * The protocol settings of one device.
 *
 * @param configuredFraming empty for the port's usual framing
 * @param late how long after its timeout to keep watching for a late reply
 * @param delay idle time before a request, in addition to the protocol's
 */
public record ModbusDeviceSettings(
    int unit,
    int base,
    Optional<Framing> configuredFraming,
    Header header,
    SerialOverride serial,
    Duration timeout,
    Duration late,
    Duration delay,
    boolean useWriteMultipleCoils,
    boolean useWriteMultipleRegisters,
    BitFunction bitFunction,
    boolean writeTogether) {
  public static final String TIMEOUT = "1s";
  public static final String LATE = "3s";
  public static final String DELAY = "0ms";
  public static final int LAST_UNIT = 255;
  public static final String BROADCAST =
      "0 is the broadcast address in RTU and ASCII, which no device answers; expected 1 to 247";

  /** How a bit of a register is written. */
  public enum BitFunction {
    AUTO,
    MASK,
    READ_WRITE
  }

  /** Whether the transaction id and the length in a Modbus TCP reply are trusted. */
  public enum Header {
    STRICT,
    LENIENT
  }

  public static ModbusDeviceSettings read(Settings settings, Duration timeout) {
    Keys keys = new Keys(settings);
    ModbusDeviceSettings device =
        new ModbusDeviceSettings(
            keys.integer("unit", 1, 0, LAST_UNIT),
            keys.integer("base", 0, 0, 1),
            keys.get("framing", "auto", MasterFrames::parseFraming),
            keys.choice("header", Header.STRICT),
            new SerialOverride(
                keys.optional("baud", SerialOverride.BAUD),
                keys.optional("format", SerialOverride.FORMAT)),
            timeout,
            keys.duration("late", LATE),
            keys.duration("delay", DELAY),
            keys.get("coil.function", "5", singleOrMultiple(5, 15)),
            keys.get("register.function", "6", singleOrMultiple(6, 16)),
            keys.get("bit.function", "auto", ModbusDeviceSettings::bitFunction),
            keys.flag("write.together", false));
    if (device.header == Header.LENIENT && device.framing(Medium.OUTGOING) != Framing.TCP) {
      settings.warning("header", "does nothing, because only framing = tcp has a header");
    }
    if (device.configuredFraming.filter(device::broadcastsIn).isPresent()) {
      settings.error("unit", BROADCAST);
    }
    if (!device.serial.supports(device.framing(Medium.SERIAL))) {
      settings.error("format", "Modbus needs 8 data bits, or 7 data bits with framing = ascii");
    }
    return device;
  }

  public Framing framing(Medium medium) {
    return configuredFraming.orElse(Framing.usualOn(medium));
  }

  public boolean broadcastsIn(Framing framing) {
    return unit == Frame.BROADCAST && framing != Framing.TCP;
  }

  /**
   * What identifies the device on its port. Devices with the same unit are different if their baud
   * rates differ or only one uses ASCII. Parity does not count, since some devices never check it.
   */
  public String address() {
    return "unit "
        + unit
        + (framing(Medium.SERIAL) == Framing.ASCII ? " in ASCII" : "")
        + serial.baud().map(baud -> " at " + baud + " baud").orElse("");
  }

  /** The idle time before a request. */
  public Duration gap(long characterTime) {
    return MasterFrames.gap(characterTime).plus(delay);
  }

  /** Parses a choice of two function codes; true for the one that writes multiple values. */
  private static Parser<Boolean> singleOrMultiple(int single, int many) {
    return text -> {
      if (!text.matches("0?" + single + "|" + many)) {
        throw BadInput.expected(single + " or " + many, text);
      }
      return Integer.parseInt(text) == many;
    };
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
