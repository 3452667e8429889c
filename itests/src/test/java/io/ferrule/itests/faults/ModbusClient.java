package io.ferrule.itests.faults;

import io.ferrule.itests.RawModbus;
import io.ferrule.itests.faults.WriteChecker.WriteOutcome;
import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Modbus master, over RTU or TCP. */
final class ModbusClient implements ProtocolClient {
  private static final Set<String> NOT_SENT = Set.of("90 02", "90 03", "90 06", "90 0A");

  private final Supplier<RawModbus> connector;
  private final boolean serial;
  private @Nullable RawModbus connection;
  private boolean inStep = true;
  private short echoes;

  private ModbusClient(Supplier<RawModbus> connector, boolean serial) {
    this.connector = connector;
    this.serial = serial;
  }

  static ProtocolClient tcp(int port, FaultInjector injector) {
    return new ModbusClient(() -> connect(port, injector), false);
  }

  static ProtocolClient rtu(PortCable cable, FaultInjector injector) {
    return new ModbusClient(() -> new CableStreams(cable, injector).rtu(), true);
  }

  @Override
  public Optional<float[]> read(int slot) throws NoReplyException {
    byte[] reply = Hex.bytes(exchange("03 %04X %04X".formatted(2 * slot, 2 * PointGroup.SIZE)));
    return reply[0] == 3 ? Optional.of(ProtocolClient.floats(reply, 2, 4)) : Optional.empty();
  }

  @Override
  public WriteOutcome write(int slot, float value) throws NoReplyException {
    String reply =
        exchange("10 %04X 0002 04 %08X".formatted(2 * slot, Float.floatToIntBits(value)));
    if (reply.startsWith("10")) {
      return WriteOutcome.CONFIRMED;
    }
    return NOT_SENT.contains(reply) ? WriteOutcome.NOT_SENT : WriteOutcome.UNKNOWN;
  }

  /** An RTU reply does not identify its request, but none is outstanding after an echo. */
  private String exchange(String pdu) throws NoReplyException {
    if (serial && !inStep) {
      String echo = Hex.of(Hex.bytes("08 0000 %04X".formatted(++echoes)));
      if (!send(echo).equals(echo)) {
        throw new NoReplyException();
      }
    }
    inStep = false;
    String reply = send(pdu);
    inStep = true;
    return reply;
  }

  private String send(String pdu) throws NoReplyException {
    try {
      if (connection == null) {
        connection = connector.get().timeout(TIMEOUT);
      }
      return connection.tryExchange(1, pdu).orElseThrow(NoReplyException::new);
    } catch (NoReplyException | UncheckedIOException | AssertionError brokenOff) {
      if (!serial) {
        close();
      }
      throw new NoReplyException();
    }
  }

  @Override
  public void close() {
    if (connection != null) {
      connection.close();
      connection = null;
    }
  }

  private static RawModbus connect(int port, FaultInjector injector) {
    try {
      Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setTcpNoDelay(true);
      OutputStream out = socket.getOutputStream();
      Consumer<byte[]> wire =
          bytes -> {
            try {
              out.write(bytes);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          };
      return RawModbus.tcp(
          socket.getInputStream(), new FaultInjectingStream(injector, wire), socket);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Treats each write as one frame, and injects faults into it. */
  private static final class FaultInjectingStream extends OutputStream {
    private final FaultInjector injector;
    private final Consumer<byte[]> wire;
    private volatile boolean closed;

    FaultInjectingStream(FaultInjector injector, Consumer<byte[]> wire) {
      this.injector = injector;
      this.wire = wire;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      injector.send(Arrays.copyOfRange(bytes, from, from + length), wire);
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  /** A cable as streams, which last through its unplugging. */
  private static final class CableStreams extends InputStream {
    private final PortCable cable;
    private final FaultInjectingStream out;
    private byte[] unread = {};
    private int next;

    CableStreams(PortCable cable, FaultInjector injector) {
      this.cable = cable;
      this.out = new FaultInjectingStream(injector, cable::write);
    }

    RawModbus rtu() {
      return RawModbus.rtu(this, out);
    }

    @Override
    public int read() {
      while (next == unread.length && !out.closed) {
        unread = cable.read(Duration.ofMillis(100));
        next = 0;
      }
      return out.closed ? -1 : unread[next++] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
      int value = read();
      bytes[from] = (byte) value;
      return value < 0 ? -1 : 1;
    }
  }
}
