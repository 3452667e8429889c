package io.ferrule.bacnet.server.ip;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.UdpSocket;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.NetworkPortInfo;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The BACnet/IP data link. Its thread opens the sockets, opens them again after any failure, and
 * receives.
 */
final class BacnetIpLink implements DataLink {
  private static final Logger LOG = LoggerFactory.getLogger(BacnetIpLink.class);
  private static final long TICK_MILLIS = 250;
  private static final long REOPEN_MILLIS = 1000;
  private static final long SUBNET_CHECK_INTERVAL = Duration.ofSeconds(10).toNanos();

  private final String server;
  private final BacnetIpPlan plan;
  private final BacnetIpSockets.SocketSource socketSource;
  private final Semaphore woken = new Semaphore(0);
  private final CountDownLatch closed = new CountDownLatch(1);
  private final CountDownLatch tried = new CountDownLatch(1);
  private final AtomicLong malformed = new AtomicLong();
  private final AtomicLong unsent = new AtomicLong();
  private final DatagramTrace trace = new DatagramTrace();
  private final ForeignDeviceRegistration registration;

  /** The datagram of each NPDU, for as long as the server holds the NPDU and so may answer it. */
  private final Map<ReceivedNpdu, UdpSocket.Datagram> requests =
      Collections.synchronizedMap(new WeakHashMap<>());

  private volatile @Nullable Thread thread;
  private volatile @Nullable BacnetIpSockets sockets;
  private volatile String failure = "";
  private boolean paused;

  BacnetIpLink(String server, BacnetIpPlan plan, BacnetIpSockets.SocketSource socketSource) {
    this.server = server;
    this.socketSource = socketSource;
    this.plan = plan;
    registration = new ForeignDeviceRegistration(plan.lifetime(), System.nanoTime());
  }

  /**
   * Waits briefly for the sockets to open, so that a server which is reported as running is
   * listening.
   */
  @Override
  public void start(LinkListener listener) {
    Thread started = new Thread(() -> run(listener), "ferrule-bacnet-ip-" + server);
    started.setDaemon(true);
    thread = started;
    started.start();
    await(tried, REOPEN_MILLIS);
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    BacnetIpSockets open = sockets;
    InetSocketAddress bbmd = plan.bbmd();
    if (open == null) {
      unsent.incrementAndGet();
    } else if (mac.length() > 0) {
      send(open, IpEndpoints.of(mac), new BvlcMessage(BvlcMessage.UNICAST, npdu.encode()));
    } else if (bbmd != null) {
      send(open, bbmd, new BvlcMessage(BvlcMessage.DISTRIBUTE, npdu.encode()));
    } else {
      open.broadcastAddresses()
          .forEach(to -> send(open, to, new BvlcMessage(BvlcMessage.BROADCAST, npdu.encode())));
    }
  }

  @Override
  public void reply(ReceivedNpdu request, Npdu npdu) {
    BacnetIpSockets open = sockets;
    UdpSocket.Datagram datagram = requests.get(request);
    if (open == null || datagram == null) {
      send(request.source(), npdu);
      return;
    }
    try {
      Octets bytes = new BvlcMessage(BvlcMessage.UNICAST, npdu.encode()).encode();
      if (open.reply(datagram, bytes)) {
        trace.add(TracedFrame.Direction.SENT, datagram.sender(), bytes);
      } else {
        unsent.incrementAndGet();
      }
    } catch (IOException e) {
      unsent.incrementAndGet();
      LOG.debug("{}: no reply could be sent to {}", server, datagram.sender(), e);
    }
  }

  @Override
  public Optional<List<TracedFrame>> trace(long after) {
    return Optional.of(trace.read(after));
  }

  @Override
  public boolean hasRoom() {
    return sockets != null;
  }

  @Override
  public NetworkPortInfo portInfo() {
    BacnetIpSockets open = sockets;
    List<Ipv4Subnet> subnets = open == null ? List.of() : open.subnets();
    Ipv4Subnet own =
        subnets.isEmpty() ? new Ipv4Subnet(plan.bind().getAddress(), 0) : subnets.get(0);
    InetSocketAddress bbmd = plan.bbmd();
    return new NetworkPortInfo.IpPort(
        IpEndpoints.mac(new InetSocketAddress(own.address(), plan.bind().getPort())),
        Octets.of(IpEndpoints.address(own.mask()).getAddress()),
        bbmd == null ? Octets.EMPTY : IpEndpoints.mac(bbmd),
        (int) plan.lifetime().toSeconds());
  }

  @Override
  public Status status() {
    BacnetIpSockets open = sockets;
    Map<String, Long> statistics =
        Map.of(
            "malformed",
            malformed.get(),
            "unsent",
            unsent.get(),
            "dropped",
            open == null ? 0 : open.lost());
    if (open == null) {
      return new Status(
          failure.isEmpty() ? Status.State.WAITING : Status.State.DOWN, failure, statistics);
    }
    InetSocketAddress bbmd = plan.bbmd();
    String refusal = registration.trouble();
    String trouble =
        bbmd == null || refusal.isEmpty()
            ? open.trouble()
            : "the BBMD at " + IpEndpoints.show(bbmd) + " " + refusal;
    return new Status(
        trouble.isEmpty() ? Status.State.OK : Status.State.WARNING, trouble, statistics);
  }

  @Override
  public synchronized void pause() {
    paused = true;
  }

  @Override
  public void close() {
    closed.countDown();
    Thread running = thread;
    if (running != null) {
      woken.release();
      try {
        running.join(TimeUnit.SECONDS.toMillis(5));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void run(LinkListener listener) {
    do {
      try (BacnetIpSockets open = new BacnetIpSockets(plan.bind(), socketSource, woken::release)) {
        sockets = open;
        failure = "";
        tried.countDown();
        LOG.info("{}: serving BACnet/IP on {}", server, IpEndpoints.show(plan.bind()));
        if (plan.bbmd() == null) {
          listener.up();
        }
        serve(open, listener);
      } catch (IOException e) {
        failed(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      sockets = null;
      tried.countDown();
    } while (!await(closed, REOPEN_MILLIS));
  }

  private void serve(BacnetIpSockets open, LinkListener listener)
      throws IOException, InterruptedException {
    long lookedAt = System.nanoTime();
    InetSocketAddress bbmd = plan.bbmd();
    while (closed.getCount() > 0) {
      long now = System.nanoTime();
      if (bbmd != null && registration.due(now)) {
        send(
            open,
            bbmd,
            BvlcMessage.ofWord(BvlcMessage.REGISTER, (int) plan.lifetime().toSeconds()));
      }
      if (plan.bind().getAddress().isAnyLocalAddress() && now - lookedAt > SUBNET_CHECK_INTERVAL) {
        lookedAt = now;
        open.findSubnets();
      }
      if (!receive(open, listener) && woken.tryAcquire(TICK_MILLIS, TimeUnit.MILLISECONDS)) {
        woken.drainPermits();
      }
    }
  }

  /** False if no datagram was waiting, or the link is paused. */
  private synchronized boolean receive(BacnetIpSockets open, LinkListener listener)
      throws IOException {
    return !paused && open.receive(datagram -> take(open, datagram, listener));
  }

  private void take(
      BacnetIpSockets open, BacnetIpSockets.ReceivedDatagram datagram, LinkListener listener) {
    InetSocketAddress from = datagram.from();
    trace.add(TracedFrame.Direction.RECEIVED, from, datagram.bytes());
    BvlcMessage message;
    try {
      message = BvlcMessage.decode(datagram.bytes());
    } catch (Malformed bad) {
      malformed.incrementAndGet();
      return;
    }
    switch (message.function()) {
      case BvlcMessage.UNICAST, BvlcMessage.BROADCAST -> {
        ReceivedNpdu received =
            new ReceivedNpdu(
                IpEndpoints.mac(from),
                datagram.toAll() || message.function() == BvlcMessage.BROADCAST,
                message.npdu(),
                datagram.age());
        requests.put(received, datagram.original());
        listener.received(received);
      }
      case BvlcMessage.FORWARDED -> {
        if (!open.isOwn(message.origin())) {
          listener.received(
              new ReceivedNpdu(
                  IpEndpoints.mac(message.origin()), true, message.npdu(), datagram.age()));
        }
      }
      case BvlcMessage.RESULT -> {
        if (from.equals(plan.bbmd()) && registration.result(message.code(), System.nanoTime())) {
          LOG.info("{}: registered with the BBMD at {}", server, IpEndpoints.show(from));
          listener.up();
        }
      }
      default -> message.nak().ifPresent(nak -> send(open, from, nak));
    }
  }

  private void send(BacnetIpSockets open, InetSocketAddress to, BvlcMessage message) {
    try {
      Octets bytes = message.encode();
      if (open.send(to, bytes)) {
        trace.add(TracedFrame.Direction.SENT, to, bytes);
      } else {
        unsent.incrementAndGet();
      }
    } catch (IOException e) {
      unsent.incrementAndGet();
      LOG.debug("{}: nothing could be sent to {}", server, to, e);
    }
  }

  private void failed(IOException cause) {
    String why =
        "cannot use UDP "
            + IpEndpoints.show(plan.bind())
            + " ("
            + cause.getMessage()
            + "); check that this computer has that address, and that no other BACnet program uses the port";
    if (closed.getCount() > 0 && !why.equals(failure)) {
      LOG.warn("{}: {}", server, why);
    }
    failure = why;
  }

  private static boolean await(CountDownLatch latch, long millis) {
    try {
      return latch.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
