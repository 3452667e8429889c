package io.ferrule.transport;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/** Keeps a serial line open. Each try has a thread, which stays on as the line's reader. */
final class SerialLink extends Link {
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);
  private static final Duration WHILE_CLOSING = Duration.ofMillis(20);

  private final SerialOpener opener;
  private final Threads threads;
  private final Recent refusal = new Recent();
  private volatile String directionDoubt = "";

  SerialLink(Port port, PortPlan plan, SerialOpener opener, Threads threads) {
    super(port, plan, LONGEST_PAUSE);
    this.opener = opener;
    this.threads = threads;
  }

  @Override
  void attempt() {
    threads.start(port.name() + "-reader", this::openAndRead);
  }

  private void openAndRead() {
    Optional<SerialLine> opened;
    try {
      opened = opener.open(this);
    } catch (IOException e) {
      scope.execute(() -> down(String.valueOf(e.getMessage())));
      return;
    } catch (RuntimeException | LinkageError e) {
      String why = "the serial library cannot open " + plan().device() + ": " + e;
      scope.execute(() -> down(why.lines().findFirst().orElse(why)));
      return;
    }
    if (opened.isEmpty()) {
      scope.schedule(WHILE_CLOSING, this::attempt);
      return;
    }
    SerialLine line = opened.get();
    try {
      SerialChannel channel = new SerialChannel(this, line, threads);
      channel.serve(() -> announce(channel, line));
    } finally {
      line.close();
      opener.release(line);
    }
  }

  private void announce(SerialChannel channel, SerialLine line) {
    if (isStopped()) {
      channel.end("the port was shut down");
      return;
    }
    up();
    String doubt = line.directionDoubt();
    if (!doubt.isEmpty() && !doubt.equals(directionDoubt)) {
      LOG.warn("port {}: {}", port.name(), doubt);
    }
    directionDoubt = doubt;
    port.holders().opened(channel);
  }

  /** The device would not take the settings of a turn. Called on any thread. */
  void refused(PortPlan settings) {
    String warning = SerialFaults.refused(settings);
    boolean calm = refusal.get().isEmpty();
    if (refusal.isNews(warning) && calm) {
      LOG.warn("port {}: {}", port.name(), warning);
    }
  }

  /** Traffic flows both ways, so the transmitter is being switched. */
  void directionProven() {
    directionDoubt = "";
  }

  @Override
  String warning() {
    return Stream.of(refusal.get(), super.warning(), directionDoubt)
        .filter(warning -> !warning.isEmpty())
        .findFirst()
        .orElse("");
  }
}
