package io.ferrule.modbus.bridge.request;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Refusal;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which requests may pass.
 *
 * @param listedUnits empty for all units
 */
public record RequestFilter(Set<Integer> listedUnits, boolean readOnly) {
  private static final int LAST_UNIT = 255;
  private static final Pattern RANGE = Pattern.compile("([0-9]{1,3})(?: *- *([0-9]{1,3}))?");

  public static RequestFilter read(Keys keys) {
    return new RequestFilter(
        keys.get("units", "all", RequestFilter::parseUnits), keys.flag("read.only", true));
  }

  /** Throws if the request must not go to the line. */
  public void check(Frame request) throws Refusal {
    if (!listedUnits.isEmpty() && !listedUnits.contains(request.unit())) {
      throw new Refusal(
          ExceptionCode.GATEWAY_PATH_UNAVAILABLE,
          "unit " + request.unit() + " is not in the key units");
    }
    if (request.function() == 0 || request.refuses()) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_FUNCTION, request.function() + " is not a function code");
    }
    if (readOnly) {
      ReadOnlyRule.check(request.pdu());
    }
  }

  /** Many Modbus TCP tools use unit 0 to mean one device, so "all" does not include broadcasts. */
  public boolean allowsBroadcast() {
    return listedUnits.contains(Frame.BROADCAST);
  }

  private static Set<Integer> parseUnits(String text) throws BadInput {
    if (text.equalsIgnoreCase("all")) {
      return Set.of();
    }
    Set<Integer> units = new HashSet<>();
    for (String part : text.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
      int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 0 || last < first || last > LAST_UNIT) {
        throw BadInput.expected("all, or units from 0 to 255 such as 1,5-8", text);
      }
      IntStream.rangeClosed(first, last).forEach(units::add);
    }
    return Set.copyOf(units);
  }
}
