package io.ferrule.itests.faults;

import io.ferrule.itests.faults.WriteChecker.WriteOutcome;
import io.ferrule.testkit.Hex;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** An operator panel at station 0, which asks station 2. */
final class PpiClient implements ProtocolClient {
  private static final Duration ANSWER = Duration.ofMillis(200);
  private static final int REFERENCE = 11;
  private static final int RESULT = 21;

  private final PortCable cable;
  private final FaultInjector injector;
  private short reference;

  PpiClient(PortCable cable, FaultInjector injector) {
    this.cable = cable;
    this.injector = injector;
  }

  @Override
  public Optional<float[]> read(int slot) throws NoReplyException {
    byte[] reply = exchange("0401" + item(slot, 4 * PointGroup.SIZE), "");
    return reply[RESULT] == -1
        ? Optional.of(ProtocolClient.floats(reply, RESULT + 4, 4))
        : Optional.empty();
  }

  @Override
  public WriteOutcome write(int slot, float value) throws NoReplyException {
    String data = "0004 0020 %08X".formatted(Float.floatToIntBits(value));
    return switch (exchange("0501" + item(slot, 4), data)[RESULT]) {
      case -1 -> WriteOutcome.CONFIRMED;
      case 3, 5, 7 -> WriteOutcome.NOT_SENT;
      default -> WriteOutcome.UNKNOWN;
    };
  }

  private static String item(int slot, int bytes) {
    return "120A1002 %04X 0001 84 %06X".formatted(bytes, 32 * slot);
  }

  /** If the request is refused, the polls fetch the old reply that was in its way. */
  private byte[] exchange(String parameters, String data) throws NoReplyException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    String request =
        "02006C 3201 0000 %04X 000E %04X %s %s"
            .formatted(++reference, Hex.bytes(data).length, parameters, data);
    cable.read(Duration.ZERO);
    byte[] answer = ask(PpiDeviceProtocol.frame(request));
    if (answer.length == 0) {
      throw new NoReplyException();
    }
    boolean flip = true;
    while ((answer.length == 0 || answer[0] != 0x68) && System.nanoTime() - deadline < 0) {
      WorkerThreads.pause(10);
      flip ^= answer.length > 0;
      answer = ask(Hex.bytes(flip ? "10 02 00 7C 7E 16" : "10 02 00 5C 5E 16"));
    }
    if (answer.length <= RESULT + 2
        || !Arrays.equals(
            answer,
            PpiDeviceProtocol.frame(Hex.of(Arrays.copyOfRange(answer, 4, answer.length - 2))))
        || ByteBuffer.wrap(answer).getShort(REFERENCE) != reference) {
      throw new NoReplyException();
    }
    return answer;
  }

  private byte[] ask(byte[] frame) {
    injector.send(frame, cable::write);
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    for (byte[] more = cable.read(ANSWER); more.length > 0; more = cable.read(ANSWER)) {
      answer.writeBytes(more);
      byte[] bytes = answer.toByteArray();
      if (bytes[0] != 0x68 || (bytes.length > 1 && bytes.length >= 6 + (bytes[1] & 0xFF))) {
        break;
      }
    }
    return answer.toByteArray();
  }

  @Override
  public void close() {
    // The cable is the site's.
  }
}
