package io.ferrule.itests.master;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.ProgramResult;
import io.ferrule.itests.RawModbus;
import io.ferrule.itests.bench.J2modSlave;
import io.ferrule.itests.bench.Libmodbus;
import io.ferrule.testkit.NullModem;
import io.ferrule.testkit.Pty;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One gateway polls pymodbus, libmodbus and j2mod, over ptys and sockets. Peer N is the device of
 * its name and is served to mbpoll as unit N; every query reaches the peer.
 */
class ModbusMasterIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final int PORT = FreePort.next();
  private static final Map<Peer, Program> RUNNING = new EnumMap<>(Peer.class);
  private static final Map<Peer, String> PLACES = new EnumMap<>(Peer.class);

  /** By whether the port is set to expect the echo. */
  private static final Map<Boolean, Pty> TWO_WIRE = Map.of(true, new Pty(), false, new Pty());

  private static final List<NullModem> CABLES = new ArrayList<>();

  enum Peer {
    PYMODBUS_RTU,
    PYMODBUS_ASCII,
    PYMODBUS_TCP,
    PYMODBUS_RTU_OVER_TCP,
    LIBMODBUS_RTU,
    LIBMODBUS_TCP,
    J2MOD_RTU,
    J2MOD_TCP;

    String device() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String framing() {
      return device().split("-", -1)[1];
    }

    Mbpoll served() {
      return Mbpoll.tcp(PORT).unit(List.of(values()).indexOf(this) + 1);
    }

    Program start(String where) {
      if (name().startsWith("PYMODBUS")) {
        return pymodbus(framing(), where);
      }
      return name().startsWith("LIBMODBUS") ? Libmodbus.slave(where) : J2modSlave.start(where);
    }
  }

  @BeforeAll
  static void start() {
    GATEWAY
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + PORT)
        .table(
            "peer.csv",
            "name,address,type,access,count,bit,order",
            "word,holding:0,uint16,r,125,,",
            "one,holding:100,int16,rw,,,",
            "real,holding:102,float32,rw,,,CDAB",
            "flag,holding:104,bool,rw,,15,",
            "coil,coil:0,bool,rw,20,,",
            "discrete,discrete:0,bool,r,10,,",
            "input,input:198,uint16,r,3,,")
        .table(
            "served.csv",
            "point,address,type,access,count",
            "word,holding:0,uint16,r,125",
            "one,holding:200,int16,rw,",
            "real,holding:202,float32,rw,",
            "flag,coil:100,bool,rw,",
            "coil,coil:0,bool,rw,20",
            "discrete,discrete:0,bool,r,10",
            "input,input:0,uint16,r,3",
            "online,discrete:100,bool,r,");
    int unit = 0;
    for (Peer peer : Peer.values()) {
      connect(peer, ++unit);
    }
    TWO_WIRE.forEach(ModbusMasterIT::connectTwoWire);
    GATEWAY.start();
    Stream.of(Peer.values()).forEach(ModbusMasterIT::awaitAnswers);
  }

  @AfterAll
  static void stop() {
    RUNNING.values().forEach(Program::close);
    CABLES.forEach(NullModem::close);
    TWO_WIRE.values().forEach(Pty::close);
  }

  @ParameterizedTest
  @EnumSource
  void registersAreReadAndWrittenWithFunctions3And6And16And22(Peer peer) {
    Mbpoll master = peer.served();
    assertThat(master.holding(0, 125)).isEqualTo(IntStream.range(1000, 1125).boxed().toList());
    master.writeHolding(200, 0xFFFE);
    master.writeFloat(202, 123.456f);
    master.writeCoil(100, true);
    assertThat(master.holding(99, 7))
        .containsExactly(1099, 0xFFFE, 1101, 0xE979, 0x42F6, 0x8450, 1105);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "PYMODBUS.*")
  void theOtherAreasAreReadAndOnlyAMissingRegisterIsAtFault(Peer peer) {
    Mbpoll master = peer.served();
    master.writeCoil(8, true);
    assertThat(master.coils(6, 5)).containsExactly(false, true, true, true, false);
    assertThat(master.discretes(5, 5)).containsExactly(false, true, false, false, true);
    master.tryRead("3", 0, 3).exited(1);
    assertThat(master.input(0, 2)).containsExactly(2198, 2199);
  }

  @Test
  void aPeerThatDiesIsOfflineUntilItIsBack() {
    Peer peer = Peer.LIBMODBUS_TCP;
    requireNonNull(RUNNING.get(peer)).kill();
    await().atMost(Program.PATIENCE).until(() -> !peer.served().discretes(100, 1).get(0));
    peer.served().tryRead("4", 0, 1).exited(1);
    RUNNING.put(peer, peer.start(requireNonNull(PLACES.get(peer))));
    awaitAnswers(peer);
    assertThat(peer.served().discretes(100, 1)).containsExactly(true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAdaptersEchoOfAWriteIsNotTakenForItsReply(boolean expected) {
    Pty line = requireNonNull(TWO_WIRE.get(expected));
    String readAhead = "11 03 00 01 00 01 D7 5A";
    String request = "11 06 00 01 00 03 9A 9B";
    try (RawModbus master = RawModbus.tcp(PORT)) {
      for (String reply : List.of("11 86 02 C2 64", request)) {
        CompletableFuture<String> result =
            CompletableFuture.supplyAsync(
                () -> master.exchange(twoWireUnit(expected), "06 0000 0003"));
        if (!expected && !reply.equals(request)) { // the first write has a read ahead of it
          assertThat(line.readHex(8)).isEqualTo(readAhead);
          line.write(readAhead + "11 83 02 C1 34");
        }
        assertThat(line.readHex(8)).isEqualTo(request);
        line.write(request + reply);
        assertThat(result.join()).startsWith(reply.substring(3, 5));
      }
    }
  }

  @Test
  void checkShowsThePlanWithItsWireTime() {
    assertThat(GATEWAY.command("check").succeeded().output())
        .containsPattern("holding:0-124.* 281 ms")
        .contains("input:198-200");
  }

  @Test
  void scanFindsTheUnitsOnAPortOfTheRunningGateway() {
    ProgramResult scan =
        GATEWAY.command(
            "scan",
            "pymodbus-rtu",
            "--units",
            "7",
            "--baud",
            "9600",
            "--format",
            "8N1",
            "--timeout",
            "20s");
    assertThat(scan.succeeded().output())
        .contains("unit 7 answers at 9600 8N1 rtu: holding:0 = 1000");
  }

  @Test
  void aNewSiteIsScannedWithNoGatewayAndThenServedByTheProfile() {
    int port = FreePort.next();
    try (NullModem cable = new NullModem();
        Program slave = pymodbus("rtu", cable.b().toString());
        Gateway site = new Gateway()) {
      String line = cable.a().toString();
      ProgramResult scan =
          site.command(
              "scan",
              line,
              "--units",
              "6-7",
              "--baud",
              "9600",
              "--format",
              "8N1",
              "--timeout",
              "2s");
      assertThat(scan.succeeded().output())
          .as(slave.output())
          .contains("50%", "unit 7 answers at 9600 8N1 rtu", "1 unit answered");
      site.init("modbus", line, "listen://127.0.0.1:" + port, "--addresses", "1,7").start();
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () -> assertThat(Mbpoll.tcp(port).unit(7).holding(8, 2)).containsExactly(1008, 1009));
    }
  }

  private static void connect(Peer peer, int unit) {
    String where;
    if (peer.name().endsWith("TCP")) {
      where = "" + FreePort.next();
      GATEWAY.configure("io.ferrule.port-" + peer.device(), "device = tcp://127.0.0.1:" + where);
    } else {
      NullModem cable = new NullModem();
      CABLES.add(cable);
      where = cable.b().toString();
      GATEWAY.configure("io.ferrule.port-" + peer.device(), "device = " + cable.a());
    }
    PLACES.put(peer, where);
    RUNNING.put(peer, peer.start(where));
    GATEWAY
        .configure(
            "io.ferrule.modbus.master-" + peer.device(),
            "port = " + peer.device(),
            "table = peer.csv",
            "framing = " + peer.framing(),
            "interval = demand",
            "max.age = 1ms",
            "timeout = 5s",
            "coil.function = " + (unit % 2 == 0 ? 15 : 5),
            "bit.function = 22")
        .configure(
            "io.ferrule.modbus.slave-" + peer.device(),
            "port = scada",
            "unit = " + unit,
            "table = served.csv",
            "default.device = " + peer.device());
  }

  private static void awaitAnswers(Peer peer) {
    await().atMost(Program.PATIENCE).until(() -> peer.served().tryRead("4", 0, 1).exit() == 0);
  }

  private static Program pymodbus(String framing, String where) {
    String script = Gateway.ROOT.resolve("itests/src/test/python/modbus_slave.py").toString();
    Program slave = new Program(new ProcessBuilder("/usr/bin/python3", script, framing, where));
    slave.awaitLine("ready", 1);
    return slave;
  }

  private static void connectTwoWire(boolean expected, Pty line) {
    String name = "two-wire-" + expected;
    GATEWAY
        .configure("io.ferrule.port-" + name, "device = " + line.path(), "echo = " + expected)
        .configure(
            "io.ferrule.modbus.master-" + name,
            "port = " + name,
            "unit = 17",
            "table = two-wire.csv",
            "timeout = 60s")
        .table("two-wire.csv", "name,address,type,access", "p,40002,int16,w")
        .configure(
            "io.ferrule.modbus.slave-" + name,
            "port = scada",
            "unit = " + twoWireUnit(expected),
            "table = two-wire-served.csv",
            "default.device = " + name,
            "write.timeout = 60s")
        .table("two-wire-served.csv", "point,address,type,access", "p,holding:0,int16,w");
  }

  private static int twoWireUnit(boolean expected) {
    return expected ? 20 : 21;
  }
}
