package io.ferrule.itests.model.field;

import io.ferrule.itests.model.sequence.Fault;
import io.ferrule.testkit.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Unit 1, with functions 3, 6 and 16. */
final class ModbusDevice {
  private final FieldDevice device;
  private final FieldWire wire;
  private final boolean mbap;

  ModbusDevice(FieldDevice device, FieldWire wire, boolean mbap) {
    this.device = device;
    this.wire = wire;
    this.mbap = mbap;
  }

  void received(byte[] frame) {
    byte[] pdu = Arrays.copyOfRange(frame, mbap ? 7 : 1, frame.length);
    Fault fault = device.nextFault(pdu[0] != 3);
    String done = pdu[0] == 3 ? read(pdu, fault) : write(pdu, fault);
    String reply = fault == Fault.REFUSE ? "%02X 04".formatted(pdu[0] | 0x80) : done;
    boolean lost = fault == Fault.LOSE_REPLY || (mbap && fault == Fault.DAMAGE_REPLY);
    if (fault != Fault.LOSE_REQUEST && !lost) {
      wire.send(
          FieldDevice.replyTime(fault),
          mbap
              ? Frames.mbap(Frames.word(frame, 0), reply)
              : FieldDevice.onWire(Frames.rtu(reply), fault));
    }
  }

  private String read(byte[] pdu, Fault fault) {
    if (fault == Fault.LOSE_REQUEST || fault == Fault.REFUSE) {
      return "";
    }
    int first = Frames.word(pdu, 1);
    int count = Frames.word(pdu, 3);
    List<Integer> values = device.read(IntStream.range(first, first + count).boxed().toList());
    return "03 %02X %s".formatted(2 * count, Frames.words(values));
  }

  private String write(byte[] pdu, Fault fault) {
    List<Integer> values =
        pdu[0] == 6 ? Frames.words(pdu, 3, 1) : Frames.words(pdu, 6, Frames.word(pdu, 3));
    for (int i = 0; i < values.size(); i++) {
      device.write(Frames.word(pdu, 1) + i, values.get(i), fault);
    }
    return Hex.of(Arrays.copyOf(pdu, 5));
  }
}
