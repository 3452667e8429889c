package io.ferrule.modbus.slave.settings;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.Request;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

/**
 * The texts of function 43/14.
 *
 * @param objects by object number; an empty one does not exist
 */
public record DeviceIdentification(List<String> objects) {
  private static final int BASIC_OBJECTS = 3;
  private static final int BASIC = 1;
  private static final int ONE_OBJECT = 4;

  /** The regular objects, both as a list and one by one. */
  private static final byte CONFORMITY = (byte) 0x82;

  private static final int MORE_AT = 4;
  private static final int NEXT_AT = 5;
  private static final int COUNT_AT = 6;
  private static final int HEADER = 7;
  private static final int LONGEST_TEXT = Frame.LONGEST_PDU - HEADER - 2;

  public static DeviceIdentification read(Keys keys) {
    return new DeviceIdentification(
        List.of(
            keys.get("id.vendor", "Ferrule", DeviceIdentification::text),
            keys.get("id.code", "ferrule", DeviceIdentification::text),
            keys.optional("id.revision", DeviceIdentification::text)
                .orElseGet(DeviceIdentification::ownVersion),
            keys.get("id.url", "", DeviceIdentification::text),
            keys.get("id.product", "Ferrule gateway", DeviceIdentification::text),
            keys.get("id.model", "", DeviceIdentification::text),
            keys.get("id.application", "", DeviceIdentification::text)));
  }

  public byte[] answer(Request.Identify request, byte[] pdu) throws Refusal {
    int first = request.object();
    int end = request.code() == BASIC ? BASIC_OBJECTS : objects.size();
    boolean exists = first < end && !objects.get(first).isEmpty();
    if (request.code() == ONE_OBJECT) {
      if (!exists) {
        throw new Refusal(
            ExceptionCode.ILLEGAL_DATA_ADDRESS, "there is no identification object " + first);
      }
      end = first + 1;
    }
    byte[] reply = new byte[Frame.LONGEST_PDU];
    ByteBuffer out = ByteBuffer.wrap(reply).put(pdu, 0, 3).put(CONFORMITY).position(HEADER);
    for (int object = exists ? first : 0; object < end; object++) {
      byte[] text = objects.get(object).getBytes(US_ASCII);
      if (text.length == 0) {
        continue;
      }
      if (out.remaining() < text.length + 2) {
        reply[MORE_AT] = (byte) 0xFF;
        reply[NEXT_AT] = (byte) object;
        break;
      }
      out.put((byte) object).put((byte) text.length).put(text);
      reply[COUNT_AT]++;
    }
    return Arrays.copyOf(reply, out.position());
  }

  private static String text(String text) throws BadInput {
    if (text.length() > LONGEST_TEXT || !text.matches("[ -~]*")) {
      throw BadInput.expected("at most " + LONGEST_TEXT + " plain ASCII characters", text);
    }
    return text;
  }

  private static String ownVersion() {
    Bundle bundle = FrameworkUtil.getBundle(DeviceIdentification.class);
    return bundle == null ? "0" : bundle.getVersion().toString();
  }
}
