package io.ferrule.transport;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.testkit.Pty;
import java.lang.management.ManagementFactory;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Prints the transport's measurements for the manual. It runs only when named: {@code
 * -Dtest=*Benchmark}.
 */
@Timeout(180)
class TransportBenchmark extends TransportFixture {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int ROUNDS = 20_000;
  private static final int PORTS = 500;
  private static final int FRAME = 12;

  @Test
  void answeringOverTcp() throws Exception {
    Socket socket = connect(listen()).socket();
    echoingHolder("net", FRAME);
    measure(
        "TCP",
        () -> {
          socket.getOutputStream().write(new byte[FRAME]);
          return socket.getInputStream().readNBytes(FRAME);
        });
  }

  @Test
  void answeringOverAPty() throws Exception {
    Pty pty = line();
    echoingHolder("line", FRAME);
    measure(
        "pty",
        () -> {
          pty.write(new byte[FRAME]);
          return pty.read(FRAME);
        });
  }

  @Test
  void fiveHundredPortsEachAskOnceASecond() throws Exception {
    long heap = heap();
    int port = listen("clients.max=" + PORTS);
    echoingHolder("net", FRAME);
    for (int i = 0; i < PORTS; i++) {
      plan("out" + i, "tcp://127.0.0.1:" + port);
      poll(ports.shared("out" + i, "poller"), Duration.ofMillis(2L * i));
    }
    kind.run(plans);
    // By then every trace ring is full.
    Thread.sleep(35_000);
    long cpu = ours(THREADS::getThreadCpuTime);
    long answered = statistic("net", "sent");
    Thread.sleep(10_000);
    answered = statistic("net", "sent") - answered;

    System.out.printf(
        "benchmark: %d requests in 10 s, %.1f%% of a core, %d bytes of heap a port%n",
        answered, (ours(THREADS::getThreadCpuTime) - cpu) / 1e8, (heap() - heap) / PORTS);
    assertThat(statistic("net", "clients")).isEqualTo(PORTS);
  }

  private static void poll(Lease lease, Duration offset) {
    lease.start(
        new Receiver() {
          @Override
          public void turn(Channel channel) {
            channel.send(new byte[FRAME]);
            lease.schedule(Duration.ofSeconds(1), () -> lease.requestTurn(false));
          }

          @Override
          public void received(Channel channel) {
            channel.take(channel.available());
            lease.endTurn(Duration.ZERO);
          }
        });
    lease.schedule(offset.plusSeconds(1), () -> lease.requestTurn(false));
  }

  private static void measure(String what, Callable<byte[]> exchange) throws Exception {
    repeat(exchange);
    long cpu = ours(THREADS::getThreadCpuTime);
    long bytes = ours(THREADS::getThreadAllocatedBytes);
    repeat(exchange);
    System.out.printf(
        "benchmark: %s, %.1f us of processor and %d bytes allocated a request%n",
        what,
        (ours(THREADS::getThreadCpuTime) - cpu) / 1e3 / ROUNDS,
        (ours(THREADS::getThreadAllocatedBytes) - bytes) / ROUNDS);
  }

  private static void repeat(Callable<byte[]> exchange) throws Exception {
    for (int i = 0; i < ROUNDS; i++) {
      assertThat(exchange.call()).hasSize(FRAME);
    }
  }

  private static long ours(LongUnaryOperator reading) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("ferrule-port-"))
        .mapToLong(thread -> reading.applyAsLong(thread.getId()))
        .sum();
  }

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
