package io.ferrule.transport.serial;

import io.ferrule.transport.PortPlan;
import io.ferrule.transport.diagnostics.RecentFault;
import io.ferrule.transport.loop.TransportThreads;
import io.ferrule.transport.port.ManagedPort;
import io.ferrule.transport.port.PortLink;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Keeps a serial line open. Each attempt has its own thread, which then becomes the line's reader.
 */
public final class SerialLink extends PortLink {
  private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(2);
  private static final Duration RETRY_WHILE_CLOSING = Duration.ofMillis(20);

  private final SerialOpener opener;
  private final TransportThreads threads;
  private final RecentFault refusal = new RecentFault();
  private volatile String directionWarning = "";

  public SerialLink(
      ManagedPort port, PortPlan plan, SerialOpener opener, TransportThreads threads) {
    super(port, plan, MAX_RETRY_DELAY);
    this.opener = opener;
    this.threads = threads;
  }

  @Override
  protected void attempt() {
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
      scope.schedule(RETRY_WHILE_CLOSING, this::attempt);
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
    String warning = line.directionWarning();
    if (!warning.isEmpty() && !warning.equals(directionWarning)) {
      LOG.warn("port {}: {}", port.name(), warning);
    }
    directionWarning = warning;
    port.leases().opened(channel);
  }

  /** Reports that the device refused the baud rate or format of a turn. Called on any thread. */
  void refused(PortPlan settings) {
    String warning = SerialOpenErrors.refused(settings);
    boolean noRecentFault = refusal.get().isEmpty();
    if (refusal.recordAndCheckNew(warning) && noRecentFault) {
      LOG.warn("port {}: {}", port.name(), warning);
    }
  }

  /** Traffic flows both ways, so the transmitter is being switched. */
  void directionConfirmed() {
    directionWarning = "";
  }

  @Override
  public String warning() {
    return Stream.of(refusal.get(), super.warning(), directionWarning)
        .filter(warning -> !warning.isEmpty())
        .findFirst()
        .orElse("");
  }
}
