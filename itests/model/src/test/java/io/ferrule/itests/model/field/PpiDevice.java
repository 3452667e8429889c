package io.ferrule.itests.model.field;

import io.ferrule.itests.model.sequence.Fault;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An S7-200 at station 2. It keeps one reply until that is polled, and refuses requests meanwhile.
 */
final class PpiDevice {
  private static final byte[] ACK = {(byte) 0xE5};
  private static final int PARAMETERS = 17;
  private static final int ITEM = 12;

  private final FieldDevice device;
  private final FieldWire wire;
  private final FakePorts clock;
  private byte @Nullable [] reply;
  private long readyAt;
  private Fault replyFault = Fault.NONE;
  private int lastControl;
  private byte[] lastAnswer = ACK;

  PpiDevice(FieldDevice device, FieldWire wire, FakePorts clock) {
    this.device = device;
    this.wire = wire;
    this.clock = clock;
  }

  void received(byte[] frame) {
    if (frame[0] == 0x68) {
      request(frame);
    } else if (!device.dead()) {
      poll(frame[3]);
    }
  }

  private void poll(int control) {
    if (control != lastControl) {
      byte[] ready = clock.now() >= readyAt ? reply : null;
      lastAnswer = ready == null ? ACK : ready;
      reply = ready == null ? reply : null;
    }
    lastControl = control;
    if (lastAnswer.length == 1) {
      wire.send(1, ACK);
    } else {
      wire.send(1, FieldDevice.onWire(lastAnswer, replyFault));
      replyFault = Fault.NONE;
    }
  }

  private void request(byte[] frame) {
    int function = frame[PARAMETERS] & 0xFF;
    if (reply != null && !device.dead()) {
      lastControl = 0;
      wire.send(1, Frames.ppiShort("00 02 02"));
      return;
    }
    Fault fault = function == 0xF0 && !device.dead() ? Fault.NONE : device.nextFault(function == 5);
    String parameters =
        function == 0xF0
            ? "F0 00 0001 0001 00F0"
            : Hex.of(Arrays.copyOfRange(frame, PARAMETERS, PARAMETERS + 2));
    String data = function == 0xF0 ? "" : items(frame, function == 5, fault);
    if (fault == Fault.LOSE_REQUEST) {
      return;
    }
    String body =
        "00 02 08 32 03 0000 %04X %04X %04X 0000 %s %s"
            .formatted(
                Frames.word(frame, 11),
                Frames.hex(parameters).length,
                Frames.hex(data).length,
                parameters,
                data);
    reply = fault == Fault.LOSE_REPLY ? null : Frames.ppiData(body);
    replyFault = fault;
    readyAt = clock.now() + Duration.ofMillis(FieldDevice.replyTime(fault)).toNanos();
    lastControl = 0;
    wire.send(1, ACK);
  }

  private String items(byte[] frame, boolean write, Fault fault) {
    List<List<Integer>> items = new ArrayList<>();
    for (int i = 0; i < frame[PARAMETERS + 1]; i++) {
      int at = PARAMETERS + 2 + i * ITEM;
      int words = Frames.word(frame, at + 4) / (frame[at + 3] == 2 ? 2 : 1);
      int first = Frames.word(frame, at + 10) / 16;
      items.add(IntStream.range(first, first + words).boxed().toList());
    }
    if (write) {
      int at = PARAMETERS + 2 + items.size() * ITEM;
      for (List<Integer> item : items) {
        at += 4;
        for (int address : item) {
          device.write(address, Frames.word(frame, at), fault);
          at += 2;
        }
      }
      return (fault == Fault.REFUSE ? "03" : "FF").repeat(items.size());
    } else if (fault == Fault.LOSE_REQUEST || fault == Fault.REFUSE) {
      return "03 00 0000".repeat(items.size());
    }
    List<Integer> values =
        new ArrayList<>(device.read(items.stream().flatMap(List::stream).toList()));
    StringBuilder data = new StringBuilder();
    for (List<Integer> item : items) {
      List<Integer> part = values.subList(0, item.size());
      data.append("FF 04 %04X %s".formatted(16 * item.size(), Frames.words(part)));
      part.clear();
    }
    return data.toString();
  }
}
