package io.ferrule.modbus.slave.settings;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.ReadDeviceIdentificationRequest;
import io.ferrule.modbus.pdu.response.ReadDeviceIdentificationResponse;
import io.ferrule.modbus.pdu.response.ReadDeviceIdentificationResponse.DeviceObject;
import java.util.ArrayList;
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

  /** The regular objects, both as a list and one by one. */
  private static final int CONFORMITY_LEVEL = 0x82;

  private static final int LONGEST_TEXT =
      ReadDeviceIdentificationResponse.OBJECT_SPACE - DeviceObject.HEADER_LENGTH;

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

  public ReadDeviceIdentificationResponse answer(ReadDeviceIdentificationRequest request)
      throws Refusal {
    int code = request.readDeviceIdCode();
    int first = request.objectId();
    int end = code == ReadDeviceIdentificationRequest.BASIC ? BASIC_OBJECTS : objects.size();
    boolean exists = first < end && !objects.get(first).isEmpty();
    if (code == ReadDeviceIdentificationRequest.ONE_OBJECT) {
      if (!exists) {
        throw new Refusal(
            ExceptionCode.ILLEGAL_DATA_ADDRESS, "there is no identification object " + first);
      }
      end = first + 1;
    }
    List<DeviceObject> listed = new ArrayList<>();
    int space = ReadDeviceIdentificationResponse.OBJECT_SPACE;
    for (int id = exists ? first : 0; id < end; id++) {
      DeviceObject object = new DeviceObject(id, objects.get(id));
      if (object.value().isEmpty()) {
        continue;
      }
      if (object.size() > space) {
        return new ReadDeviceIdentificationResponse(code, CONFORMITY_LEVEL, true, id, listed);
      }
      listed.add(object);
      space -= object.size();
    }
    return new ReadDeviceIdentificationResponse(code, CONFORMITY_LEVEL, false, 0, listed);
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
