package io.ferrule.itests.bench;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.ghgande.j2mod.modbus.util.ModbusUtil;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.testkit.NullModem;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** How long the Modbus master takes to read 30 devices on a line that is paced to 9600 8N1. */
final class MasterScanBenchmark {
  private static final int DEVICES = 30;
  private static final int BAUD = 9600;
  private static final double CHARACTER = 10.0 / BAUD;

  /** A request, a reply without its data, and two gaps. */
  private static final int OVERHEAD = 8 + 5 + 7;

  private MasterScanBenchmark() {}

  static void run(BenchmarkReport report, boolean quick) throws IOException, InterruptedException {
    int scans = quick ? 1 : 5;
    double full = seconds(100, scans);
    report.check(work(100), measured(full, 100), "7.2 s", full <= 7.2);
    report.note(work(10), measured(seconds(10, 2 * scans), 10));
    report.note(work(3), measured(seconds(3, 2 * scans), 3));
  }

  private static String work(int registers) {
    return "Modbus master, 9600 baud, %d devices x %d registers".formatted(DEVICES, registers);
  }

  private static String measured(double seconds, int registers) {
    double limit = DEVICES * (OVERHEAD + 2 * registers) * CHARACTER;
    return String.format(Locale.ROOT, "%.2f s; the wire allows %.2f s", seconds, limit);
  }

  /** The median of so many scans, after two to warm up. */
  private static double seconds(int registers, int scans) throws IOException, InterruptedException {
    int port = FreePort.next();
    try (NullModem cable = new NullModem().paced(BAUD);
        Gateway gateway = new Gateway();
        Slaves devices = new Slaves(cable.b(), registers)) {
      configure(gateway, cable.a(), port, registers).start();
      devices.nextScan();
      devices.nextScan();
      double[] times = new double[scans];
      for (int scan = 0; scan < scans; scan++) {
        times[scan] = devices.nextScan();
      }
      for (int unit = 1; unit <= DEVICES; unit++) {
        assertThat(Mbpoll.tcp(port).unit(unit).holding(0, registers))
            .isEqualTo(IntStream.range(100 * unit, 100 * unit + registers).boxed().toList());
      }
      Arrays.sort(times);
      return times[scans / 2];
    }
  }

  private static Gateway configure(Gateway gateway, Path line, int port, int registers) {
    gateway
        .configure("io.ferrule.port-field", "device = " + line, "baud = " + BAUD)
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + port)
        .table("device.csv", "name,address,type,count", "r,holding:0,uint16," + registers)
        .table("served.csv", "point,address,type,count", "r,holding:0,uint16," + registers);
    for (int unit = 1; unit <= DEVICES; unit++) {
      String address = "unit = " + unit;
      gateway
          .configure(
              "io.ferrule.modbus.master-d" + unit,
              "port = field",
              address,
              "table = device.csv",
              "interval = 0ms")
          .configure(
              "io.ferrule.modbus.slave-d" + unit,
              "port = scada",
              address,
              "table = served.csv",
              "default.device = d" + unit);
    }
    return gateway;
  }

  /** All the slaves. Register n of unit u holds 100u+n, and each waits 3.5 characters to answer. */
  private static final class Slaves implements AutoCloseable {
    private final BlockingQueue<Double> scans = new LinkedBlockingQueue<>();
    private final RandomAccessFile line;
    private final int registers;

    Slaves(Path path, int registers) throws IOException {
      this.line = new RandomAccessFile(path.toFile(), "rw");
      this.registers = registers;
      Thread thread = new Thread(this::serve, "paced-slaves");
      thread.setDaemon(true);
      thread.start();
    }

    double nextScan() throws InterruptedException {
      return requireNonNull(
          scans.poll(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS), "no scan ended");
    }

    @Override
    public void close() throws IOException {
      line.close();
    }

    /** A scan is over when every unit has been asked once more. */
    private void serve() {
      Set<Byte> asked = new HashSet<>();
      byte[] request = new byte[8];
      try {
        for (long began = System.nanoTime(); ; ) {
          line.readFully(request);
          long heard = System.nanoTime();
          asked.add(request[0]);
          if (asked.size() == DEVICES) {
            scans.add((heard - began) / 1e9);
            began = heard;
            asked.clear();
          }
          byte[] reply = reply(request[0]);
          LockSupport.parkNanos(heard + (long) (3.5e9 * CHARACTER) - System.nanoTime());
          line.write(reply);
        }
      } catch (IOException closed) {
        scans.clear();
      }
    }

    private byte[] reply(byte unit) {
      ByteBuffer frame = ByteBuffer.allocate(5 + 2 * registers);
      frame.put(unit).put((byte) 3).put((byte) (2 * registers));
      IntStream.range(0, registers).forEach(n -> frame.putShort((short) (100 * unit + n)));
      int[] crc = ModbusUtil.calculateCRC(frame.array(), 0, frame.position());
      return frame.put((byte) crc[0]).put((byte) crc[1]).array();
    }
  }
}
