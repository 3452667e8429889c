package io.ferrule.modbus.master.device;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Format;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Wire;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parser;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Framing;
import java.util.Optional;
import java.util.OptionalInt;

/** A device's own baud rate and format. Where one is empty, the port's applies. */
public record SerialOverride(Optional<Integer> baud, Optional<Format> format) {
  public static final SerialOverride NONE = new SerialOverride(Optional.empty(), Optional.empty());
  public static final Parser<Integer> BAUD = Parsers.integer(50, 20_000_000);
  public static final Parser<Format> FORMAT =
      text -> Format.parse(text).orElseThrow(() -> BadInput.expected(Format.FORMS, text));

  /** Sets the line for the lease's turn; false if it is no serial line. */
  public boolean apply(Lease lease) {
    return equals(NONE)
        || lease.tune(baud.map(OptionalInt::of).orElse(OptionalInt.empty()), format);
  }

  public Wire on(Wire port) {
    return port.medium() == Medium.SERIAL
        ? new Wire(
            port.medium(),
            baud.orElse(port.baud()),
            format.map(Format::bits).orElse(port.characterBits()))
        : port;
  }

  public boolean supports(Framing framing) {
    return format.map(Format::dataBits).orElse(8) >= (framing == Framing.ASCII ? 7 : 8);
  }
}
