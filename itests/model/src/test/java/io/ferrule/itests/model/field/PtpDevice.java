package io.ferrule.itests.model.field;

import io.ferrule.itests.model.sequence.Fault;
import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A BACnet device at the end of a PTP link, whose rows are analog values. Like some real ones it
 * never repeats a frame, and acts on a frame that comes twice.
 */
final class PtpDevice {
  private static final int PRESENT_VALUE = 0x55;
  private static final int INSTANCE = 0x3FFFFF;

  private final FieldDevice device;
  private final FieldWire wire;
  private boolean connected;
  private int sequence;

  PtpDevice(FieldDevice device, FieldWire wire) {
    this.device = device;
    this.wire = wire;
  }

  void received(byte[] escaped) {
    byte[] frame = Frames.hex(Hex.of(escaped).replaceAll("10 9([013])", "1$1"));
    int type = frame[2];
    if ((type == 2 || type == 3) && connected) {
      data(type, ByteBuffer.wrap(Arrays.copyOfRange(frame, 6, frame.length - 2)));
    } else if (!device.dead()) {
      control(frame);
    }
  }

  private void control(byte[] frame) {
    if (frame[0] == 'B') {
      send(0x0C);
    } else if (frame[2] == 0x0D) {
      connected = true;
      sequence = 0;
      send(1);
    } else if (frame[2] >= 8 && frame[2] <= 0x0B) {
      // A Nak: the frame is not repeated, so the next one takes its sequence number.
      sequence = frame[2] & 1;
    } else if (frame[2] == 0x0E) {
      connected = false;
      send(0x0F);
    }
  }

  private void data(int type, ByteBuffer npdu) {
    int control = npdu.getShort() & 0xFF;
    // Only confirmed requests expect a reply. They come with no address, or with their source.
    boolean request = control == 0x04 || control == 0x0C;
    String header = "01 00";
    if (control == 0x0C) {
      header = "01 20 %08X FF".formatted(npdu.getInt());
    }
    Fault fault = device.dead() ? Fault.LOSE_REQUEST : Fault.NONE;
    String reply = "";
    if (request) {
      int invoke = npdu.get(npdu.position() + 2) & 0xFF;
      int service = npdu.getInt() & 0xFF;
      fault = device.nextFault(service == 0x0F);
      String done = service == 0x0F ? write(npdu, fault) : read(service, npdu, fault);
      String apdu = fault == Fault.REFUSE ? "50 ID %02X 91 00 91 19".formatted(service) : done;
      reply = header + apdu.replace("ID", "%02X".formatted(invoke));
    }
    if (fault != Fault.LOSE_REQUEST) {
      send(type + 4);
      if (request && fault != Fault.LOSE_REPLY) {
        String whole = reply;
        Fault onReply = fault;
        wire.later(FieldDevice.replyTime(fault), () -> sendData(whole, onReply));
      }
    }
  }

  private String write(ByteBuffer in, Fault fault) {
    int object = in.getInt(in.position() + 1);
    device.write(object & INSTANCE, Frames.real(in.position(in.position() + 8)), fault);
    return "20 ID 0F";
  }

  private String read(int service, ByteBuffer in, Fault fault) {
    if (fault == Fault.LOSE_REQUEST || fault == Fault.REFUSE) {
      return "";
    }
    Map<Integer, List<Integer>> asked = new LinkedHashMap<>();
    while (in.hasRemaining()) {
      in.get();
      List<Integer> properties = asked.computeIfAbsent(in.getInt(), object -> new ArrayList<>());
      if (service == 0x0C) {
        properties.add(in.getShort() & 0xFF);
      } else {
        in.get();
        while (in.get() == 0x09) {
          properties.add(in.get() & 0xFF);
        }
      }
    }
    List<Integer> objects = List.copyOf(asked.keySet());
    List<Integer> values = device.read(objects.stream().map(object -> object & INSTANCE).toList());
    StringBuilder ack = new StringBuilder("30 ID %02X".formatted(service));
    asked.forEach(
        (object, properties) -> {
          ack.append("0C %08X".formatted(object)).append(service == 0x0C ? "" : "1E");
          for (int property : properties) {
            String value =
                property == PRESENT_VALUE
                    ? Frames.real(values.get(objects.indexOf(object)))
                    : "82 04 00";
            ack.append(
                service == 0x0C
                    ? "19 %02X 3E %s 3F".formatted(property, value)
                    : "29 %02X 4E %s 4F".formatted(property, value));
          }
          ack.append(service == 0x0C ? "" : "1F");
        });
    return ack.toString();
  }

  private void sendData(String npdu, Fault fault) {
    if (connected) {
      wire.send(0, FieldDevice.onWire(frame(2 + sequence, npdu), fault));
      sequence ^= 1;
    }
  }

  private void send(int type) {
    wire.send(0, frame(type, ""));
  }

  private static byte[] frame(int type, String data) {
    byte[] body = Frames.hex(data);
    String header = "%02X %04X".formatted(type, body.length);
    int crc = ~Frames.crc(body, 0x8408, 0xFFFF) & 0xFFFF;
    String plain =
        header
            + "%02X".formatted(~Frames.crc(Frames.hex(header), 0x81, 0xFF) & 0xFF)
            + (body.length == 0 ? "" : data + "%02X %02X".formatted(crc & 0xFF, crc >> 8));
    return Frames.hex("55 FF" + Hex.of(Frames.hex(plain)).replaceAll("\\b1([013])\\b", "10 9$1"));
  }
}
