package io.ferrule.bacnet.ptp;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A device on network 5 that puts its replies together from hex. */
public final class ScriptedBacnetDevice {
  private static final String ID = "(.. .. .. ..)";
  private static final Pattern READ = Pattern.compile("0C " + ID + " 19 (..)( 29 ..| 2A .. ..)?");
  private static final Pattern OBJECT =
      Pattern.compile("0C " + ID + " 1E((?: 09 ..(?: 19 ..| 1A .. ..)?)+) 1F");
  private static final Pattern PROPERTY = Pattern.compile(" 09 (..)(?: 1(9 ..|A .. ..))?");

  /**
   * Values by object, property and index, such as {@code 00 00 00 01/55}. An error starts with !.
   */
  final Map<String, String> values = new HashMap<>();

  /** The service and parameters of each request that came. */
  public final List<String> requests = new ArrayList<>();

  /** Replies, with {@code ID} for the invoke id, in place of a service's own; "" is silence. */
  final Map<String, String> instead = new HashMap<>();

  /** Empty for a device that is the end of the cable itself. */
  String mac;

  int claimedApdu = 480;
  int realApdu = 480;
  String tooLong = "71 ID 04";
  boolean answersWhoIs = true;
  public Duration delay = Duration.ofMillis(5);
  private final int instance;

  ScriptedBacnetDevice(int instance, String mac) {
    this.instance = instance;
    this.mac = mac;
    put(0, 1, "44 40 F0 00 00");
    put(1, 1, "44 40 E0 00 00");
  }

  public static String id(int type, int instance) {
    return Hex.of(ByteBuffer.allocate(4).putInt((type << 22) | instance).array());
  }

  /** An object with this present value and no flag set. */
  public String put(int type, int number, String value) {
    String id = id(type, number);
    values.put(id + "/55", value);
    values.put(id + "/6F", "82 04 00");
    return id;
  }

  public List<String> requests(String service) {
    return requests.stream().filter(request -> request.startsWith(service)).toList();
  }

  String iAm() {
    return (mac.isEmpty() ? "01 00" : "01 28 FF FF 00 00 05 01 " + mac + " FE")
        + " 10 00 C4 "
        + id(8, instance)
        + " 22 %04X 91 03 21 02".formatted(claimedApdu);
  }

  Optional<String> answer(String npdu) {
    if (npdu.matches(
        "01 28 FF FF 00 FD E9 01 01 FF 10 08( 09 %02X 19 %<02X)?".formatted(instance))) {
      return answersWhoIs ? Optional.of(iAm()) : Optional.empty();
    }
    String head =
        mac.isEmpty() ? "01 (?:04|0C FD E9 01 01) " : BacnetPtpRig.TO_DEVICE.replace("0A", mac);
    Matcher request = Pattern.compile(head + "00 03 (..) (..) (.*)").matcher(npdu);
    if (!request.matches()) {
      return Optional.empty();
    }
    requests.add(request.group(2) + " " + request.group(3));
    String reply =
        instead.getOrDefault(request.group(2), execute(request.group(2), request.group(3)));
    String fitting = Hex.bytes(reply.replace("ID", "00")).length > realApdu ? tooLong : reply;
    return reply.isEmpty()
        ? Optional.empty()
        : Optional.of(
            (mac.isEmpty() ? "01 00 " : BacnetPtpRig.FROM_DEVICE.replace("0A", mac))
                + fitting.replace("ID", request.group(1)));
  }

  private String execute(String service, String body) {
    Matcher read = READ.matcher(body);
    if (service.equals("0C") && read.matches()) {
      String value =
          value(
              read.group(1),
              read.group(2),
              read.group(3) == null ? null : read.group(3).substring(2));
      return value.startsWith("!")
          ? "50 ID 0C " + value.substring(1)
          : "30 ID 0C " + body + " 3E " + value + " 3F";
    } else if (service.equals("0E")) {
      return "30 ID 0E "
          + OBJECT
              .matcher(body)
              .replaceAll(object -> "0C $1 1E" + results(object.group(1), object.group(2)) + " 1F");
    }
    return "20 ID " + service;
  }

  private String results(String object, String asked) {
    return PROPERTY
        .matcher(asked)
        .replaceAll(
            property -> {
              String value = value(object, property.group(1), property.group(2));
              return " 29 $1"
                  + (property.group(2) == null ? "" : " 3$2")
                  + (value.startsWith("!")
                      ? " 5E " + value.substring(1) + " 5F"
                      : " 4E " + value + " 4F");
            });
  }

  /** An index comes with the last digit of its tag. */
  private String value(String object, String property, @Nullable String index) {
    String key =
        object
            + "/"
            + property
            + (index == null
                ? ""
                : "/" + Integer.parseInt(index.substring(1).replace(" ", ""), 16));
    return values.getOrDefault(
        key, values.containsKey(object + "/55") ? "!91 02 91 20" : "!91 01 91 1F");
  }
}
