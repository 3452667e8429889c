package io.ferrule.modbus.bridge.status;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Loop;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.bridge.request.BridgedRequest;
import io.ferrule.modbus.server.RecentRefusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The statistics, status and log of one bridge. Both of its loops use it, so it is thread-safe. */
public final class BridgeReporter {
  private static final Logger LOG = LoggerFactory.getLogger(BridgeReporter.class);
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final String name;
  private final Loop clock;
  private final Map<BridgeCounter, Long> counts = new ConcurrentHashMap<>();
  private final RecentRefusal refusal = new RecentRefusal();
  private final RecentRefusal failure = new RecentRefusal();
  private volatile boolean adapterEchoes;

  public BridgeReporter(String name, Loop clock) {
    this.name = name;
    this.clock = clock;
  }

  public void count(BridgeCounter counter) {
    counts.merge(counter, 1L, Long::sum);
  }

  /** The bridge itself does not let a request pass. */
  public synchronized void refused(BridgeCounter counter, String master, String why) {
    count(counter);
    if (refusal.recordAndCheckNew(why, clock.now())) {
      LOG.warn("{}: refused a request from {}: {}", name, master, why);
    }
  }

  /** A master gets exception 0B. */
  public synchronized void failed(BridgeCounter counter, BridgedRequest request, String why) {
    count(counter);
    String message = "unit " + request.frame().unit() + ": " + why;
    if (failure.recordAndCheckNew(message, clock.now())) {
      LOG.warn("{}: a request from {} failed: {}", name, request.master(), message);
    }
  }

  /** Logs a request that went to the line and may have changed a device. */
  public void wrote(BridgedRequest request, String outcome) {
    count(BridgeCounter.WRITES);
    LOG.info(
        "{}: write from {} to {} [{}]: {}",
        name,
        request.master(),
        Framing.RTU.describe(Framing.RTU.encode(request.frame()), Direction.REQUEST),
        HEX.formatHex(request.frame().pdu()),
        outcome);
  }

  public void adapterEchoes(boolean echoes) {
    adapterEchoes = echoes;
  }

  /** With trouble on either port, the bridge is down. */
  public Status status(Optional<String> portTrouble) {
    Map<String, Long> statistics = new HashMap<>();
    for (BridgeCounter counter : BridgeCounter.values()) {
      statistics.put(Parsers.word(counter), counts.getOrDefault(counter, 0L));
    }
    if (portTrouble.isPresent()) {
      return new Status(Status.State.DOWN, portTrouble.get(), statistics);
    }
    List<String> warnings = new ArrayList<>();
    failure.shown(clock.now()).ifPresent(warnings::add);
    refusal.shown(clock.now()).ifPresent(why -> warnings.add("refused a request: " + why));
    if (adapterEchoes) {
      warnings.add("the adapter returns what is sent; set echo = true on its port");
    }
    return new Status(
        warnings.isEmpty() ? Status.State.OK : Status.State.WARNING,
        String.join("; ", warnings),
        statistics);
  }
}
