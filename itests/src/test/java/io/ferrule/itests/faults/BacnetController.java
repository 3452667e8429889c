package io.ferrule.itests.faults;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A BACnet device whose analog value n is slot n. It reads and writes NPDUs in hex. */
final class BacnetController {
  static final int INSTANCE = 7;

  private static final String I_AM = "0100 1000 C402000007 2201E0 9103 2203E7";
  private static final Pattern WHO_IS = Pattern.compile("01(00|[23][08].*FF)1008.*");
  private static final Pattern CONFIRMED = Pattern.compile("010C(....01..)0...(..)(..)(.*)");
  private static final Pattern OBJECT =
      Pattern.compile("\\G0C0080(....)(?:19(..)|1E((?:09..)+)1F)");
  private static final Pattern WRITE = Pattern.compile("0C0080(....)19553E44(.{8})3F4910");

  private BacnetController() {}

  /** The answer to an NPDU, which is empty if none is due. */
  static byte[] answer(FieldDevice device, byte[] npdu) {
    String hex = Hex.of(npdu).replace(" ", "");
    Matcher request = CONFIRMED.matcher(hex);
    if (!request.matches()) {
      return Hex.bytes(WHO_IS.matcher(hex).matches() ? I_AM : "");
    }
    String head = request.group(2) + request.group(3);
    String back = "0120" + request.group(1) + "FF";
    Matcher write = WRITE.matcher(request.group(4));
    if (request.group(3).equals("0C") || request.group(3).equals("0E")) {
      return Hex.bytes(back + "30" + head + read(device, request.group(4)));
    } else if (request.group(3).equals("0F") && write.matches()) {
      float value = ByteBuffer.wrap(Hex.bytes(write.group(2))).getFloat();
      device.write(Integer.parseInt(write.group(1), 16), value);
      return Hex.bytes(back + "20" + head);
    }
    device.unexpected(hex);
    return new byte[0];
  }

  private static String read(FieldDevice device, String request) {
    List<MatchResult> objects = OBJECT.matcher(request).results().toList();
    List<Integer> slots = new ArrayList<>();
    objects.forEach(object -> slots.add(Integer.parseInt(object.group(1), 16)));
    float[] values = device.read(slots);
    StringBuilder reply = new StringBuilder();
    for (int i = 0; i < values.length; i++) {
      MatchResult object = objects.get(i);
      reply.append("0C0080").append(object.group(1));
      if (object.group(2) != null) {
        reply.append("19%s 3E%s3F".formatted(object.group(2), of(object.group(2), values[i])));
        continue;
      }
      reply.append("1E");
      for (int at = 2; at < object.group(3).length(); at += 4) {
        String property = object.group(3).substring(at, at + 2);
        reply.append("29%s 4E%s4F".formatted(property, of(property, values[i])));
      }
      reply.append("1F");
    }
    return reply.toString();
  }

  /** Present_Value, or else Status_Flags. */
  private static String of(String property, float value) {
    return property.equals("55") ? "44%08X".formatted(Float.floatToIntBits(value)) : "820400";
  }
}
