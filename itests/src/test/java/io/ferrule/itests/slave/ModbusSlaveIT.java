package io.ferrule.itests.slave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.facade.AbstractModbusMaster;
import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import com.ghgande.j2mod.modbus.procimg.InputRegister;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.util.BitVector;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.RawModbus;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NullModem;
import io.ferrule.testkit.Pty;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModbusSlaveIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final int PATIENCE_MILLIS = 20_000;
  private static final int SWAPS = 5;
  private static final int TCP = FreePort.next();
  private static final int RTU_OVER_TCP = FreePort.next();
  private static final int GUARDED = FreePort.next();
  private static final NullModem RTU = new NullModem();
  private static final NullModem ASCII = new NullModem();
  private static final Pty ECHOING = new Pty();
  private static final NullModem PLAIN = new NullModem();

  @BeforeAll
  static void start() {
    ModbusSlaveSite.configure(GATEWAY);
    String listen = "device = listen://127.0.0.1:";
    ModbusSlaveSite.serve(GATEWAY, "tcp", listen + TCP, "auto");
    ModbusSlaveSite.serve(GATEWAY, "wrapped", listen + RTU_OVER_TCP, "rtu");
    ModbusSlaveSite.serve(
        GATEWAY,
        "guarded",
        listen + GUARDED + "\nclients.max = 2\nclients.allow = 127.0.0.1",
        "tcp");
    ModbusSlaveSite.serve(GATEWAY, "rtu", "device = " + RTU.a(), "auto");
    ModbusSlaveSite.serve(GATEWAY, "ascii", "device = " + ASCII.a(), "ascii");
    ModbusSlaveSite.serve(
        GATEWAY, "echoing", "device = " + ECHOING.path() + "\necho = true", "rtu");
    ModbusSlaveSite.serve(GATEWAY, "plain", "device = " + PLAIN.a(), "rtu");
    GATEWAY.start();
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(GATEWAY.logLines(" is open")).hasSize(9);
              try (RawModbus master = RawModbus.tcp(TCP)) {
                assertThat(master.exchange(1, "03 0000 0001")).isEqualTo("03 02 03 E8");
              } catch (UncheckedIOException notYet) {
                throw new AssertionError(notYet);
              }
            });
  }

  @AfterAll
  static void unplug() {
    RTU.close();
    ASCII.close();
    ECHOING.close();
    PLAIN.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii", "tcp"})
  void pymodbusUsesEveryFunction(String framing) {
    int before = ModbusSlaveSite.writes(GATEWAY).size();
    String script = Gateway.ROOT.resolve("itests/src/test/python/modbus_master.py").toString();
    assertThat(
            Program.run("/usr/bin/python3", script, framing, where(framing)).succeeded().output())
        .containsSubsequence(
            "3: [1000, 1001] ... 1124 of 125",
            "6, 16, 22: [23, 10, 258]",
            "23: [23, 10, 258, 77]",
            "4: [17142, 59769]",
            "1: [True, False, True, True]",
            "2: [True, False, True, True]",
            "8: [42295]",
            "43: b'Ferrule'",
            "unmapped: 2",
            "half a float: 2");
    assertWrites(
        before,
        "VB300 x2 = 00 12",
        "VB302 x4 = 00 0A 01 02",
        "VB300 x2 = 00 17",
        "VB306 x2 = 00 4D",
        "VB400 x4 = 42 F6 E9 79");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "ascii", "tcp", "rtu-over-tcp"})
  void j2modReadsAndWrites(String framing) throws Exception {
    int before = ModbusSlaveSite.writes(GATEWAY).size();
    AbstractModbusMaster master = j2mod(framing);
    master.connect();
    try {
      master.setRetries(0);
      assertThat(values(master.readMultipleRegisters(1, 0, 125)))
          .isEqualTo(IntStream.range(1000, 1125).boxed().toList());
      master.writeSingleRegister(1, 200, new SimpleRegister(0x0112));
      master.maskWriteRegister(1, 200, 0xFFF0, 0x0005);
      assertThat(values(master.readMultipleRegisters(1, 200, 1))).containsExactly(0x0115);
      master.writeMultipleRegisters(
          1, 300, new Register[] {new SimpleRegister(0), new SimpleRegister(0x3FC0)});
      assertThat(values(master.readInputRegisters(1, 0, 2))).containsExactly(0x3FC0, 0);
      master.writeMultipleCoils(1, 0, BitVector.createBitVector(new byte[] {0b0110}, 4));
      master.writeCoil(1, 2, false);
      assertThat(master.readCoils(1, 0, 4).getBytes()).containsExactly(0b0010);
      assertThat(master.readInputDiscretes(1, 10, 4).getBytes()).containsExactly(0b0010);
      assertThatThrownBy(() -> master.writeSingleRegister(1, 0, new SimpleRegister(1)))
          .isInstanceOfSatisfying(
              ModbusSlaveException.class, refusal -> assertThat(refusal.getType()).isEqualTo(2));
    } finally {
      master.disconnect();
    }
    assertWrites(before, "VB300 x2 = 01 12", "VB300 x2 = 01 15", "VB400 x4 = 3F C0 00 00");
  }

  @Test
  void anEchoedWriteIsNotTakenForAnother() {
    int before = ModbusSlaveSite.writes(GATEWAY).size();
    String write = "01 06 00 C8 00 05 C8 37";
    ECHOING.write(write);
    assertThat(ECHOING.readHex(8)).isEqualTo(write);
    ECHOING.write(write + "01 03 00 00 00 01 84 0A");
    String reply = ECHOING.readHex(7);
    ECHOING.write(reply);
    assertThat(reply).isEqualTo("01 03 02 03 E8 B8 FA");
    assertWrites(before, "VB300 x2 = 00 05");
  }

  @Test
  void aNewClientTakesThePlaceOfTheLongestIdle() {
    try (RawModbus idle = RawModbus.tcp(GUARDED);
        RawModbus busy = RawModbus.tcp(GUARDED)) {
      assertThat(idle.registers(1, 3, 0, 1)).containsExactly(1000);
      assertThat(busy.registers(1, 3, 1, 1)).containsExactly(1001);
      try (RawModbus third = RawModbus.tcp(GUARDED)) {
        assertThat(third.registers(1, 3, 2, 1)).containsExactly(1002);
      }
      assertThat(busy.registers(1, 3, 3, 1)).containsExactly(1003);
      assertThatThrownBy(() -> idle.registers(1, 3, 0, 1)).isInstanceOf(UncheckedIOException.class);
    }
  }

  @Test
  void aClientThatIsNotAllowedIsTurnedAway() throws IOException {
    InetAddress stranger = InetAddress.getByAddress(new byte[] {127, 0, 0, 2});
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), GUARDED, stranger, 0)) {
      socket.setSoTimeout(PATIENCE_MILLIS);
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void aClientThatReadsNoRepliesDelaysNoOther() throws IOException {
    ByteBuffer requests = ByteBuffer.wrap(Hex.bytes("0001 0000 0006 01 03 0000 007D".repeat(100)));
    try (SocketChannel stalled =
            SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), TCP));
        RawModbus other = RawModbus.tcp(TCP)) {
      stalled.configureBlocking(false);
      while (stalled.write(requests.hasRemaining() ? requests : requests.clear()) > 0) {
        Thread.yield();
      }
      assertThat(other.registers(1, 3, 5, 1)).containsExactly(1005);
    }
  }

  @Test
  void swappingTheSlaveLosesNoRequestOrConnectionAndRepeatsNoWrite() throws Exception {
    int before = ModbusSlaveSite.writes(GATEWAY).size();
    int opened = GATEWAY.logLines(" is open").size();
    AtomicBoolean swapping = new AtomicBoolean(true);
    ExecutorService masters = Executors.newCachedThreadPool();
    try (RawModbus tcp = RawModbus.tcp(TCP);
        InputStream in = Files.newInputStream(PLAIN.b());
        RawModbus rtu = RawModbus.rtu(in, Files.newOutputStream(PLAIN.b()))) {
      Future<Integer> overTcp = masters.submit(() -> repeat(swapping, n -> work(tcp, 200, n)));
      Future<Integer> overRtu = masters.submit(() -> repeat(swapping, n -> work(rtu, 201, n)));
      for (int i = 0; i < SWAPS; i++) {
        GATEWAY.command("update", Gateway.bundle("modbus-slave").toString()).succeeded();
      }
      swapping.set(false);
      int tcpWrites = overTcp.get();
      int rtuWrites = overRtu.get();
      GATEWAY.awaitLog("took write ", before + tcpWrites + rtuWrites);
      List<String> writes = ModbusSlaveSite.writes(GATEWAY).stream().skip(before).toList();
      assertThat(writes).hasSize(tcpWrites + rtuWrites).doesNotHaveDuplicates();
      assertThat(Math.min(tcpWrites, rtuWrites)).isGreaterThan(SWAPS);
      assertThat(GATEWAY.logLines(" is open")).hasSize(opened);
    } finally {
      masters.shutdownNow();
    }
  }

  private static int repeat(AtomicBoolean wanted, IntConsumer round) {
    int rounds = 0;
    while (wanted.get()) {
      round.accept(++rounds);
    }
    return rounds;
  }

  private static void work(RawModbus master, int address, int value) {
    assertThat(master.registers(1, 3, 7, 2)).containsExactly(1007, 1008);
    String write = "06 %04X %04X".formatted(address, value);
    assertThat(master.exchange(1, write)).isEqualTo(Hex.of(Hex.bytes(write)));
    assertThat(master.registers(1, 3, address, 1)).containsExactly(value);
  }

  /** Exactly these writes reached V memory. */
  private static void assertWrites(int before, String... expected) {
    await()
        .untilAsserted(
            () ->
                assertThat(ModbusSlaveSite.writes(GATEWAY).stream().skip(before))
                    .filteredOn(write -> write.startsWith("V"))
                    .containsExactly(expected));
  }

  private static String where(String framing) {
    return switch (framing) {
      case "rtu" -> RTU.b().toString();
      case "ascii" -> ASCII.b().toString();
      case "tcp" -> String.valueOf(TCP);
      default -> String.valueOf(RTU_OVER_TCP);
    };
  }

  private static AbstractModbusMaster j2mod(String framing) {
    if (framing.endsWith("tcp")) {
      int port = Integer.parseInt(where(framing));
      return new ModbusTCPMaster("127.0.0.1", port, PATIENCE_MILLIS, false, port == RTU_OVER_TCP);
    }
    SerialParameters line = new SerialParameters();
    line.setPortName(where(framing));
    line.setEncoding(framing);
    return new ModbusSerialMaster(line, PATIENCE_MILLIS);
  }

  private static List<Integer> values(InputRegister[] registers) {
    return Arrays.stream(registers).map(InputRegister::getValue).toList();
  }
}
