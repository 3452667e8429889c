package io.ferrule.itests.faults;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An S7-200 at station 2, with slot n in VD(4n). It runs each request that it is sent. */
final class PpiDeviceProtocol implements DeviceProtocol {
  static final byte[] ACK = {(byte) 0xE5};

  private byte[] pending = {};
  private byte[] lastAnswer = {};
  private int lastControl;

  /** A frame of variable length around addresses, control and PDU. */
  static byte[] frame(String body) {
    byte[] bytes = Hex.bytes(body);
    return Hex.bytes(
        "68 %1$02X %1$02X 68 %2$s %3$02X 16"
            .formatted(bytes.length, body, DeviceProtocol.sum(bytes, 0, bytes.length)));
  }

  @Override
  public int length(byte[] bytes) {
    return switch (bytes[0]) {
      case 0x10 -> 6;
      case 0x68 -> bytes.length < 2 ? 0 : 6 + (bytes[1] & 0xFF);
      default -> -1;
    };
  }

  @Override
  public int addressee(byte[] frame) {
    int start = frame[0] == 0x10 ? 1 : 4;
    int end = frame.length - 2;
    return DeviceProtocol.sum(frame, start, end) == (frame[end] & 0xFF) ? frame[start] : -1;
  }

  @Override
  public List<byte[]> answer(FieldDevice device, byte[] frame) {
    int control = frame[frame[0] == 0x10 ? 3 : 6];
    if (control == 0x6C || control != lastControl) {
      lastAnswer =
          frame[0] == 0x10
              ? poll()
              : request(device, ByteBuffer.wrap(Arrays.copyOfRange(frame, 7, frame.length - 2)));
    }
    lastControl = control;
    return List.of(lastAnswer);
  }

  @Override
  public void powerOff() {
    pending = new byte[0];
    lastControl = 0;
  }

  private byte[] poll() {
    byte[] answer = pending.length == 0 ? ACK : pending;
    pending = new byte[0];
    return answer;
  }

  private byte[] request(FieldDevice device, ByteBuffer job) {
    if (pending.length > 0) {
      return Hex.bytes("10 00 02 02 04 16");
    }
    String parameters = Hex.of(Arrays.copyOfRange(job.array(), 10, 12));
    String data = "";
    if (job.get(10) == (byte) 0xF0) {
      parameters = "F000 0001 0001 00F0";
    } else if (job.get(10) == 4) {
      data = read(device, job);
    } else if (parameters.equals("05 01") && job.capacity() == 32 && job.getChar(22) % 32 == 0) {
      device.write(job.getChar(22) / 32, job.getFloat(28));
      data = "FF";
    } else {
      device.unexpected(Hex.of(job.array()));
    }
    pending =
        frame(
            "000208 3203 0000 %04X %04X %04X 0000 %s %s"
                .formatted(
                    job.getShort(4),
                    Hex.bytes(parameters).length,
                    Hex.bytes(data).length,
                    parameters,
                    data));
    return ACK;
  }

  private static String read(FieldDevice device, ByteBuffer job) {
    List<Integer> slots = new ArrayList<>();
    List<Integer> counts = new ArrayList<>();
    for (int item = 12; item < job.capacity(); item += 12) {
      int first = job.getChar(item + 10) / 32;
      int count = job.getChar(item + 4) * (job.get(item + 3) == 4 ? 2 : 1) / 4;
      IntStream.range(first, first + count).forEach(slots::add);
      counts.add(count);
    }
    float[] values = device.read(slots);
    StringBuilder data = new StringBuilder();
    int next = 0;
    for (int count : counts) {
      data.append("FF04%04X".formatted(32 * count));
      for (int i = 0; i < count; i++) {
        data.append("%08X".formatted(Float.floatToIntBits(values[next++])));
      }
    }
    return data.toString();
  }
}
