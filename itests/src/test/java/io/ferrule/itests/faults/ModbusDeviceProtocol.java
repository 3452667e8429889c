package io.ferrule.itests.faults;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Modbus devices, with RTU or TCP framing. Slot n is in the holding registers 2n and 2n + 1. */
record ModbusDeviceProtocol(boolean rtu) implements DeviceProtocol {

  @Override
  public int length(byte[] bytes) {
    if (bytes.length < 8) {
      return 0;
    } else if (!rtu) {
      return 6 + (bytes[5] & 0xFF);
    }
    return switch (bytes[1]) {
      case 15, 16 -> 9 + (bytes[6] & 0xFF);
      case 22 -> 10;
      default -> 8;
    };
  }

  @Override
  public int addressee(byte[] frame) {
    return rtu && crc(frame, frame.length) != 0 ? -1 : frame[rtu ? 0 : 6];
  }

  @Override
  public List<byte[]> answer(FieldDevice device, byte[] frame) {
    byte[] pdu = Arrays.copyOfRange(frame, rtu ? 1 : 7, frame.length - (rtu ? 2 : 0));
    ByteBuffer request = ByteBuffer.wrap(pdu);
    int start = request.getChar(1);
    int count = request.getChar(3);
    if (pdu[0] == 3) {
      ByteBuffer reply = ByteBuffer.allocate(2 + 2 * count).put(pdu[0]).put((byte) (2 * count));
      for (float value :
          device.read(IntStream.range(start / 2, (start + count) / 2).boxed().toList())) {
        reply.putFloat(value);
      }
      return List.of(framed(frame, reply.array()));
    } else if (pdu[0] == 16 && start % 2 == 0 && count == 2) {
      device.write(start / 2, request.getFloat(6));
      return List.of(framed(frame, Arrays.copyOf(pdu, 5)));
    }
    device.unexpected(Hex.of(frame));
    return List.of();
  }

  private byte[] framed(byte[] request, byte[] pdu) {
    if (!rtu) {
      ByteBuffer frame = ByteBuffer.allocate(7 + pdu.length).put(request, 0, 4);
      return frame.putShort((short) (1 + pdu.length)).put(request[6]).put(pdu).array();
    }
    ByteBuffer frame = ByteBuffer.allocate(3 + pdu.length).put(request[0]).put(pdu);
    return frame.putShort(Short.reverseBytes((short) crc(frame.array(), 1 + pdu.length))).array();
  }

  private static int crc(byte[] bytes, int length) {
    return DeviceProtocol.crc(bytes, 0, length, 0xA001, 0xFFFF);
  }
}
