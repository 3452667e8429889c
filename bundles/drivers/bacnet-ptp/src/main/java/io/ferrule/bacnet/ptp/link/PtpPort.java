package io.ferrule.bacnet.ptp.link;

import static java.util.Objects.requireNonNull;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Receiver;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.link.PtpListener;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import io.ferrule.mapping.Parsers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One port's lease, and the devices that take turns on its link. It lives on the port's loop. */
final class PtpPort implements Receiver, PtpListener {
  /** How often a closed port is checked, because a lease does not report when the cause changes. */
  private static final Duration PORT_CHECK_INTERVAL = Duration.ofMillis(900);

  /** The wait for the last Ack before a handover, within the second that stopping may take. */
  private static final Duration LAST_ACK_WAIT = Duration.ofMillis(700);

  /** The length of a Disconnect Request, and of the Ack that may be queued before it. */
  private static final int DISCONNECT_OCTETS = 20;

  /**
   * After this many, the device that has waited longest goes next, so that writes cannot block
   * another device's reads.
   */
  private static final int MAX_WRITES_IN_A_ROW = 4;

  private final Lease lease;
  private final BooleanSupplier successor;
  private final AtomicInteger expected = new AtomicInteger();
  private final List<PtpDeviceLink> clients = new ArrayList<>();

  /** What Who-Is has found during this connection, by the instance that was asked for. */
  private final Map<Integer, DeviceRoute> routes = new HashMap<>();

  private @Nullable HalfRouter router;
  private @Nullable Channel channel;
  private @Nullable Runnable onReleased;
  private Loop.Timer timer = Loop.Timer.NONE;

  /** Runs from the first request that no data has followed. */
  private Loop.@Nullable Timer noDataTimer;

  private int invokeId;
  private long writesInARow;
  private long badFrames;

  PtpPort(Lease lease, BooleanSupplier successor) {
    this.lease = lease;
    this.successor = successor;
  }

  Loop loop() {
    return lease;
  }

  /** Keeps the link up while a device is reconfigured. Called on any thread. */
  void expectClient() {
    expected.incrementAndGet();
  }

  void attach(PtpDeviceLink client, PtpPortSettings settings) {
    expected.decrementAndGet();
    HalfRouter old = router;
    if (old == null) {
      begin(settings);
      lease.takeNote().flatMap(PtpPortNote::decode).ifPresent(this::inherit);
      lease.start(this);
      watchPort();
    } else if (!old.settings().equals(settings)) {
      if (!clients.isEmpty()) {
        client.warn(
            "other devices on this port have a different password; this device's password is used, so give them all the same one");
      }
      old.link().hangUp();
      disconnected("the link's settings were changed");
      begin(settings);
      if (channel != null) {
        link().opened(channel);
      }
    }
    clients.add(client);
    changed();
  }

  void detach(PtpDeviceLink client, Runnable done) {
    clients.remove(client);
    if (clients.isEmpty() && expected.get() == 0) {
      onReleased = done;
      timer.cancel();
      timer = lease.schedule(LAST_ACK_WAIT, this::release);
      changed();
    } else {
      done.run();
    }
  }

  /** Gives the port back. Do not call it on the loop. */
  void close() {
    lease.close();
  }

  boolean started() {
    return router != null;
  }

  HalfRouter router() {
    return requireNonNull(router);
  }

  PtpLink link() {
    return router().link();
  }

  Map<Integer, DeviceRoute> routes() {
    return routes;
  }

  /**
   * Keeps counting across reconnections and driver updates, so that a late reply cannot match a
   * newer request.
   */
  int nextInvokeId() {
    invokeId = (invokeId + 1) & 0xFF;
    return invokeId;
  }

  /**
   * A request has been sent. A peer that has restarted may acknowledge frames, and even execute
   * them, but send no data until it is called again. An idle link needs no data.
   */
  void expectData() {
    if (noDataTimer == null && link().connected()) {
      Duration wait =
          clients.stream()
              .map(PtpDeviceLink::timeout)
              .reduce(
                  router().settings().link().inactivity(),
                  BinaryOperator.maxBy(Duration::compareTo));
      String why =
          "the other end has answered no request for "
              + Parsers.print(wait)
              + "; it may have restarted";
      noDataTimer = lease.schedule(wait, () -> router().reconnect(why));
    }
  }

  /** Why nothing can be sent. */
  String trouble() {
    return channel == null ? lease.trouble().orElse("the port is not open yet") : link().trouble();
  }

  @Override
  public void opened(Channel opened) {
    channel = opened;
    link().opened(opened);
  }

  @Override
  public void received(Channel from) {
    link().received(from);
  }

  @Override
  public void received(Octets octets) {
    stopExpectingData();
    try {
      Npdu npdu = Npdu.decode(octets);
      Optional<Apdu> apdu = router().receive(npdu);
      if (apdu.isPresent()) {
        for (PtpDeviceLink client : clients) {
          client.received(npdu, apdu.get());
        }
      } else if (npdu.forRouters()) {
        RouterMessage message = RouterMessage.decode(npdu.payload());
        clients.forEach(client -> client.received(message));
      }
    } catch (Malformed malformed) {
      clients.forEach(PtpDeviceLink::countBadFrame);
    }
  }

  @Override
  public void closed(Channel closed, String why) {
    if (closed.equals(channel)) {
      channel = null;
      link().closed(closed, why);
      watchPort();
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return PtpLink.words(frame);
  }

  @Override
  public void connected() {
    routes.clear();
    router().reset();
  }

  @Override
  public void disconnected(String why) {
    stopExpectingData();
    routes.clear();
    clients.forEach(client -> client.disconnected(why));
  }

  /** Offers the link to writes first, and otherwise to whoever has waited longest. */
  @Override
  public void changed() {
    if (onReleased != null && (link().ready() || !link().connected())) {
      release();
    }
    for (; badFrames < link().badFrames(); badFrames++) {
      clients.forEach(PtpDeviceLink::countBadFrame);
    }
    clients.forEach(PtpDeviceLink::reportState);
    List<PtpDeviceLink> queue = new ArrayList<>(clients);
    if (writesInARow < MAX_WRITES_IN_A_ROW) {
      queue.sort(Comparator.comparing(client -> !client.writeWaiting()));
    }
    for (PtpDeviceLink client : queue) {
      boolean write = client.writeWaiting();
      if (link().ready() && client.takeTurn()) {
        writesInARow = write ? writesInARow + 1 : 0;
        clients.remove(client);
        clients.add(client);
      }
    }
  }

  private void begin(PtpPortSettings settings) {
    router = new HalfRouter(new PtpLink(lease, settings.link(), this), settings);
    badFrames = 0;
  }

  private void inherit(PtpPortNote note) {
    invokeId = note.invokeId();
    routes.putAll(note.routes());
    link().inherit(note.link());
  }

  private void watchPort() {
    if (channel == null && onReleased == null) {
      timer.cancel();
      timer = lease.schedule(PORT_CHECK_INTERVAL, this::watchPort);
      changed();
    }
  }

  private void stopExpectingData() {
    if (noDataTimer != null) {
      noDataTimer.cancel();
      noDataTimer = null;
    }
  }

  private void release() {
    stopExpectingData();
    Runnable done = onReleased;
    onReleased = null;
    timer.cancel();
    if (done != null) {
      Octets live = Octets.EMPTY;
      long disconnectTime = link().connected() ? DISCONNECT_OCTETS * link().characterTime() : 0;
      if (successor.getAsBoolean()) {
        live = link().handOver();
      } else {
        link().hangUp();
      }
      lease.leaveNote(new PtpPortNote(invokeId, live, routes).encode());
      // The port may be closed next, and that would cut a Disconnect Request short.
      lease.schedule(Duration.ofNanos(live.length() == 0 ? disconnectTime : 0), done);
    }
  }
}
