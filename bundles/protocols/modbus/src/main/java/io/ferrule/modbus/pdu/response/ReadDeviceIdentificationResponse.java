package io.ferrule.modbus.pdu.response;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The response to function 43, MEI type 14.
 *
 * @param moreFollows the list did not fit in one PDU, and continues at {@code nextObjectId}
 */
public record ReadDeviceIdentificationResponse(
    int readDeviceIdCode,
    int conformityLevel,
    boolean moreFollows,
    int nextObjectId,
    List<DeviceObject> objects)
    implements ResponsePdu {
  private static final int HEADER_LENGTH = 7;

  /** How many bytes one PDU has for its objects. */
  public static final int OBJECT_SPACE = Frame.LONGEST_PDU - HEADER_LENGTH;

  /**
   * One identification object.
   *
   * @param value one character for each byte
   */
  public record DeviceObject(int id, String value) {
    /** The bytes before the value: the id and the length. */
    public static final int HEADER_LENGTH = 2;

    /** How many bytes it takes in the PDU. */
    public int size() {
      return HEADER_LENGTH + value.length();
    }
  }

  /** The PDU's length must have been checked. */
  static ReadDeviceIdentificationResponse decode(byte[] pdu) {
    Octets in = Octets.of(pdu);
    List<DeviceObject> objects = new ArrayList<>();
    int at = HEADER_LENGTH;
    while (at < pdu.length) {
      String value = new String(pdu, at + DeviceObject.HEADER_LENGTH, in.at(at + 1), ISO_8859_1);
      DeviceObject object = new DeviceObject(in.at(at), value);
      objects.add(object);
      at += object.size();
    }
    return new ReadDeviceIdentificationResponse(
        in.at(2), in.at(3), in.at(4) != 0, in.at(5), List.copyOf(objects));
  }

  @Override
  public byte[] encode() {
    ByteBuffer out =
        ByteBuffer.allocate(HEADER_LENGTH + objects.stream().mapToInt(DeviceObject::size).sum())
            .put((byte) FunctionCode.ENCAPSULATED_INTERFACE_TRANSPORT.code())
            .put((byte) FunctionCode.MEI_READ_DEVICE_IDENTIFICATION)
            .put((byte) readDeviceIdCode)
            .put((byte) conformityLevel)
            .put((byte) (moreFollows ? 0xFF : 0))
            .put((byte) nextObjectId)
            .put((byte) objects.size());
    for (DeviceObject object : objects) {
      out.put((byte) object.id()).put((byte) object.value().length());
      out.put(object.value().getBytes(ISO_8859_1));
    }
    return out.array();
  }
}
