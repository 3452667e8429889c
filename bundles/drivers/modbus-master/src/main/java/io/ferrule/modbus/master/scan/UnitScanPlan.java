package io.ferrule.modbus.master.scan;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Format;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parser;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.SerialOverride;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * What a scan is to try.
 *
 * @param framings empty for the port's usual one
 * @param formats empty for those that are usual with each framing
 * @param redraw progress goes to a terminal, on one line
 */
record UnitScanPlan(
    String port,
    List<Integer> units,
    List<Framing> framings,
    List<Integer> bauds,
    List<Format> formats,
    Address address,
    Duration timeout,
    boolean redraw) {
  private static final Set<String> KEYS =
      Set.of("port", "units", "framing", "baud", "format", "address", "timeout", "redraw");
  private static final String BAUDS = "9600,19200,38400,4800,2400,57600,115200";
  private static final Format EIGHT_NONE = new Format(8, 'N', 1);

  /** One way to speak. */
  record LineSetting(Framing framing, SerialOverride tuning) {
    @Override
    public String toString() {
      return tuning.baud().map(baud -> baud + " ").orElse("")
          + tuning.format().map(format -> format + " ").orElse("")
          + Parsers.word(framing);
    }
  }

  /** Reads words such as {@code port=field units=1-10,17}. */
  static UnitScanPlan parse(String... words) throws BadInput {
    Map<String, String> given = new HashMap<>();
    for (String word : words) {
      String[] parts = word.split("=", 2);
      if (parts.length < 2 || !KEYS.contains(parts[0])) {
        throw BadInput.expected("KEY=VALUE with a key of " + new TreeSet<>(KEYS), word);
      }
      given.put(parts[0], parts[1]);
    }
    if (!given.containsKey("port")) {
      throw new BadInput("name the port to scan");
    }
    return new UnitScanPlan(
        given.get("port"),
        list(given, "units", "1-247", UnitScanPlan::units).stream()
            .flatMap(List::stream)
            .distinct()
            .toList(),
        list(given, "framing", "", Parsers.choice(Framing.class)),
        list(given, "baud", BAUDS, SerialOverride.BAUD),
        list(given, "format", "", SerialOverride.FORMAT),
        one("address", given.getOrDefault("address", "holding:0"), text -> Address.parse(text, 0)),
        one(
            "timeout",
            given.getOrDefault("timeout", "100ms"),
            Parsers.duration(Duration.ofMillis(1))),
        given.containsKey("redraw"));
  }

  /** The likeliest first. Only a serial line has a baud rate and format to try. */
  List<LineSetting> settings(Medium medium) {
    List<Framing> tried = framings.isEmpty() ? List.of(Framing.usualOn(medium)) : framings;
    if (medium != Medium.SERIAL) {
      return tried.stream().map(framing -> new LineSetting(framing, SerialOverride.NONE)).toList();
    }
    List<LineSetting> settings = new ArrayList<>();
    for (int baud : bauds) {
      for (Framing framing : tried) {
        for (Format format : formats.isEmpty() ? usualWith(framing) : formats) {
          settings.add(
              new LineSetting(framing, new SerialOverride(Optional.of(baud), Optional.of(format))));
        }
      }
    }
    return settings.stream()
        .filter(setting -> setting.tuning().supports(setting.framing()))
        .toList();
  }

  PreparedRequest query() {
    return PreparedRequest.of(ReadRequest.of(address.area(), address.offset(), 1));
  }

  private static List<Format> usualWith(Framing framing) {
    int bits = framing == Framing.ASCII ? 7 : 8;
    return List.of(EIGHT_NONE, new Format(bits, 'E', 1), new Format(bits, 'O', 1));
  }

  private static List<Integer> units(String text) throws BadInput {
    Parser<Integer> unit = Parsers.integer(1, ModbusDeviceSettings.LAST_UNIT);
    String[] ends = text.split("-", 2);
    int first = unit.parse(ends[0].strip());
    int last = unit.parse(ends[ends.length - 1].strip());
    return IntStream.rangeClosed(Math.min(first, last), Math.max(first, last)).boxed().toList();
  }

  private static <T> List<T> list(
      Map<String, String> given, String key, String fallback, Parser<T> parser) throws BadInput {
    String text = given.getOrDefault(key, "").isBlank() ? fallback : given.getOrDefault(key, "");
    Set<T> values = new LinkedHashSet<>();
    for (String part : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      values.add(one(key, part.strip(), parser));
    }
    return List.copyOf(values);
  }

  private static <T> T one(String key, String text, Parser<T> parser) throws BadInput {
    try {
      return parser.parse(text);
    } catch (BadInput bad) {
      throw new BadInput(key + ": " + bad.getMessage());
    }
  }
}
