package io.ferrule.itests.bench;

import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Function 3 from a libmodbus client, against the gateway, libmodbus and j2mod. The three take
 * turns in short rounds, so that whatever else the machine does falls on all alike. The gateway
 * serves live points, which it polls each second from another slave.
 */
final class SlaveSpeedBenchmark implements AutoCloseable {
  static final int BAUD = 115_200;
  static final int MOST_REGISTERS = 125;
  private static final double MOST_P99 = 1.5;

  /** Any further slaves do no work, and only show what the machine allows. */
  private static final int CONTENDERS = 3;

  /** The client counts all slower round trips as this many microseconds. */
  private static final double LONGEST_TIMED = 20_000;

  private final boolean serial;
  private final int clients;
  private final Gateway gateway = new Gateway();
  private final List<Program> programs = new ArrayList<>();
  private final List<Slave> slaves = new ArrayList<>();

  /** Where a slave listens, and where its client goes. */
  private record Ends(String slave, String client) {}

  private record Slave(String name, String where, long pid, List<Round> rounds) {
    double median(ToDoubleFunction<Round> figure) {
      return rounds.stream().mapToDouble(figure).sorted().toArray()[rounds.size() / 2];
    }
  }

  private record Round(double perSecond, double p99, double cpuMicros) {}

  private SlaveSpeedBenchmark(boolean serial, int clients) {
    this.serial = serial;
    this.clients = clients;
  }

  static void rtu(BenchmarkReport report, boolean quick) {
    try (SlaveSpeedBenchmark speed = new SlaveSpeedBenchmark(true, 1)) {
      speed.run(report, quick, "RTU", 1.0);
    }
  }

  static void tcp(BenchmarkReport report, boolean quick) {
    try (SlaveSpeedBenchmark speed = new SlaveSpeedBenchmark(false, 1)) {
      speed.run(report, quick, "TCP", 1.0);
    }
  }

  static void sixteenClients(BenchmarkReport report, boolean quick) {
    try (SlaveSpeedBenchmark speed = new SlaveSpeedBenchmark(false, 16)) {
      speed.run(report, quick, "TCP, 16 clients", 1.2);
    }
  }

  private void run(BenchmarkReport report, boolean quick, String title, double target) {
    startGateway(ends("ferrule"));
    Ends c = ends("libmodbus");
    add("libmodbus", c, keep(Libmodbus.slave(c.slave())).pid());
    Ends java = ends("j2mod");
    add("j2mod", java, keep(J2modSlave.start(java.slave())).pid());
    if (clients > 1) {
      for (String threads : List.of("one", "each")) {
        Ends ends = ends(threads);
        add(
            threads.equals("one") ? "no work, one thread" : "no work, a thread each",
            ends,
            keep(Libmodbus.ceiling(ends.slave(), threads)).pid());
      }
    }
    for (Slave slave : slaves) {
      await()
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(() -> round(slave, MOST_REGISTERS, Duration.ofMillis(50)));
      round(slave, MOST_REGISTERS, Duration.ofSeconds(quick ? 2 : 4));
    }
    for (int registers : List.of(10, MOST_REGISTERS)) {
      slaves.forEach(slave -> slave.rounds().clear());
      for (int i = 0; i < (quick ? 3 : 11); i++) {
        for (int turn = 0; turn < slaves.size(); turn++) {
          Slave slave = slaves.get((i + turn) % slaves.size());
          slave.rounds().add(round(slave, registers, Duration.ofMillis(quick ? 500 : 1000)));
        }
      }
      judge(report, title + ", " + registers + " registers", target);
    }
  }

  private Round round(Slave slave, int registers, Duration time) {
    Duration before = ProcessUsage.cpu(slave.pid());
    Libmodbus.Run run = Libmodbus.poll(slave.where(), clients, registers, time);
    double cpuMicros = ProcessUsage.cpu(slave.pid()).minus(before).toNanos() / 1e3 / run.requests();
    return new Round(run.perSecond(), run.p99(), cpuMicros);
  }

  private void judge(BenchmarkReport report, String work, double target) {
    Slave ours = slaves.get(0);
    Slave c = slaves.get(1);
    Slave java = slaves.get(2);
    Slave peer = c.median(Round::perSecond) >= java.median(Round::perSecond) ? c : java;
    double rate = ours.median(Round::perSecond) / peer.median(Round::perSecond);
    double p99 = ours.median(Round::p99) / peer.median(Round::p99);
    report.check(
        work + ": requests/s",
        "%.2f x: %s".formatted(rate, all("%,.0f", Round::perSecond)),
        "at least %.1f x".formatted(target),
        rate >= target);
    report.check(
        work + ": p99, us",
        "%.2f x: %s".formatted(p99, all("%,.0f", Round::p99)),
        "at most %.1f x".formatted(MOST_P99),
        p99 <= MOST_P99 && ours.median(Round::p99) < LONGEST_TIMED);
    report.note(work + ": CPU us/request", all("%.1f", Round::cpuMicros));
    for (Slave ceiling : slaves.subList(CONTENDERS, slaves.size())) {
      report.note(
          work + ": " + ceiling.name(),
          "%.2f x: %,.0f requests/s, %.1f CPU us/request"
              .formatted(
                  ceiling.median(Round::perSecond) / peer.median(Round::perSecond),
                  ceiling.median(Round::perSecond),
                  ceiling.median(Round::cpuMicros)));
    }
  }

  private String all(String format, ToDoubleFunction<Round> figure) {
    return String.join(
        "; ",
        slaves.stream()
            .limit(CONTENDERS)
            .map(slave -> slave.name() + " " + format.formatted(slave.median(figure)))
            .toList());
  }

  private void startGateway(Ends ends) {
    String field = String.valueOf(FreePort.next());
    keep(Libmodbus.slave(field));
    gateway
        .configure("io.ferrule.port-field", "device = tcp://127.0.0.1:" + field)
        .configure("io.ferrule.modbus.master-field", "port = field", "table = field.csv")
        .table("field.csv", "name,address,type,count", "r,holding:0,uint16," + MOST_REGISTERS)
        .configure(
            "io.ferrule.port-modbus",
            serial
                ? "device = " + ends.slave() + "\nbaud = " + BAUD
                : "device = listen://127.0.0.1:" + ends.slave())
        .configure(
            "io.ferrule.modbus.slave-modbus",
            "port = modbus",
            "table = modbus.csv",
            "turnaround = 0ms")
        .table(
            "modbus.csv", "point,address,type,count", "field/r,holding:0,uint16," + MOST_REGISTERS)
        .start();
    add("Ferrule", ends, gateway.pid());
  }

  private Ends ends(String name) {
    if (!serial) {
      String port = String.valueOf(FreePort.next());
      return new Ends(port, port);
    }
    Path a = gateway.home().resolve(name + "-slave");
    Path b = gateway.home().resolve(name + "-client");
    String pty = "pty,raw,echo=0,link=";
    keep(new Program(new ProcessBuilder("socat", pty + a, pty + b)));
    await().until(() -> Files.exists(a) && Files.exists(b));
    return new Ends(a.toString(), b.toString());
  }

  private void add(String name, Ends ends, long pid) {
    slaves.add(new Slave(name, ends.client(), pid, new ArrayList<>()));
  }

  private Program keep(Program program) {
    programs.add(program);
    return program;
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
    gateway.close();
  }
}
