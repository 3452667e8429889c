package io.ferrule.itests.faults;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * CM4 monitors. The second group is in the status of gas point 2, whose reply looks like those of
 * the other gas points.
 */
record Cm4DeviceProtocol(int version) implements DeviceProtocol {
  static final List<String> CONCENTRATIONS =
      List.of("point1.concentration", "point2.concentration", "point3.concentration");
  static final List<String> POINT_STATUS =
      List.of("raw.point2.flow", "raw.point2.twa", "raw.point2.latest");

  private static final short MONITORING = 1;
  private static final byte[] CLOCK = Hex.bytes("24A64731");

  @Override
  public int length(byte[] bytes) {
    if (bytes[0] != 0x40) {
      return -1;
    }
    return bytes.length < 4 ? 0 : Math.max(4 + version, bytes[1 + version]);
  }

  @Override
  public int addressee(byte[] frame) {
    return DeviceProtocol.sum(frame, 0, frame.length) == 0 ? frame[1] : -1;
  }

  @Override
  public List<byte[]> answer(FieldDevice device, byte[] frame) {
    int command = frame[2 + version];
    return switch (command) {
      case 0x28 -> packet(device, 0x20, ByteBuffer.allocate(0));
      case 0x30 -> packet(device, command, stamped(15));
      case 0x31 -> packet(device, command, stamped(26).putShort(MONITORING));
      case 0x37 -> packet(device, command, pointStatus(device, frame[3 + version] + 1));
      case 0x3D -> packet(device, command, stamped(5));
      case 0x45 -> packet(device, command, floatingStatus(device));
      default -> {
        device.unexpected(Hex.of(frame));
        yield List.of();
      }
    };
  }

  private static ByteBuffer floatingStatus(FieldDevice device) {
    ByteBuffer data = stamped(33).put((byte) 1);
    for (float ppm : device.first.valuesForReply(true)) {
      data.putFloat(ppm).putShort((short) 180).put((byte) 0x10);
    }
    return data;
  }

  private static ByteBuffer pointStatus(FieldDevice device, int point) {
    float[] values =
        point == 2 ? device.second.valuesForReply(true) : new float[] {point, point, point};
    ByteBuffer data = stamped(27).put(Hex.bytes("4E48332D4949 81")).putChar((char) values[0]);
    return data.put(CLOCK).put(CLOCK).putChar((char) values[1]).putChar((char) values[2]);
  }

  private static ByteBuffer stamped(int size) {
    return ByteBuffer.allocate(size).put(CLOCK);
  }

  private List<byte[]> packet(FieldDevice from, int command, ByteBuffer data) {
    ByteBuffer packet = ByteBuffer.allocate(4 + version + data.capacity()).putChar((char) 0x4000);
    if (version == 2) {
      packet.put((byte) from.address);
    }
    packet.put((byte) packet.capacity()).put((byte) command).put(data.array());
    return List.of(
        packet.put((byte) -DeviceProtocol.sum(packet.array(), 0, packet.position())).array());
  }
}
