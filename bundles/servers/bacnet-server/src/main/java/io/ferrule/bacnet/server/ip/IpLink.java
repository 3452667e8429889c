package io.ferrule.bacnet.server.ip;

import io.ferrule.api.config.Status;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.PortFacts;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** BACnet/IP. Its thread borrows the sockets, again after any failure, and receives. */
final class IpLink implements DataLink {
  private static final Logger LOG = LoggerFactory.getLogger(IpLink.class);
  private static final long TICK_MILLIS = 250;
  private static final long REOPEN_MILLIS = 1000;
  private static final long LOOK_AROUND = Duration.ofSeconds(10).toNanos();

  private final String server;
  private final IpPlan plan;
  private final Sockets.Lender lender;
  private final Semaphore woken = new Semaphore(0);
  private final CountDownLatch closed = new CountDownLatch(1);
  private final CountDownLatch tried = new CountDownLatch(1);
  private final AtomicLong malformed = new AtomicLong();
  private final AtomicLong unsent = new AtomicLong();
  private final Registration registration;
  private volatile @Nullable Thread thread;
  private volatile @Nullable Sockets sockets;
  private volatile String failure = "";
  private boolean paused;

  IpLink(String server, IpPlan plan, Sockets.Lender lender) {
    this.server = server;
    this.lender = lender;
    this.plan = plan;
    registration = new Registration(plan.lifetime(), System.nanoTime());
  }

  /** Waits briefly for the first try, so that a server which is said to run is listening. */
  @Override
  public void start(Listener listener) {
    Thread started = new Thread(() -> run(listener), "ferrule-bacnet-ip-" + server);
    started.setDaemon(true);
    thread = started;
    started.start();
    passes(tried, REOPEN_MILLIS);
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    Sockets open = sockets;
    InetSocketAddress bbmd = plan.bbmd();
    if (open == null) {
      unsent.incrementAndGet();
    } else if (mac.length() > 0) {
      send(open, Endpoints.of(mac), new Bvlc(Bvlc.UNICAST, npdu.encode()));
    } else if (bbmd != null) {
      send(open, bbmd, new Bvlc(Bvlc.DISTRIBUTE, npdu.encode()));
    } else {
      open.broadcastAddresses()
          .forEach(to -> send(open, to, new Bvlc(Bvlc.BROADCAST, npdu.encode())));
    }
  }

  @Override
  public boolean hasRoom() {
    return sockets != null;
  }

  @Override
  public PortFacts facts() {
    Sockets open = sockets;
    List<Subnet> subnets = open == null ? List.of() : open.subnets();
    Subnet own = subnets.isEmpty() ? new Subnet(plan.bind().getAddress(), 0) : subnets.get(0);
    InetSocketAddress bbmd = plan.bbmd();
    return new PortFacts.Ip(
        Endpoints.mac(new InetSocketAddress(own.address(), plan.bind().getPort())),
        Octets.of(Endpoints.address(own.mask()).getAddress()),
        bbmd == null ? Octets.EMPTY : Endpoints.mac(bbmd),
        (int) plan.lifetime().toSeconds());
  }

  @Override
  public Status status() {
    Sockets open = sockets;
    Map<String, Long> figures =
        Map.of(
            "malformed",
            malformed.get(),
            "unsent",
            unsent.get(),
            "dropped",
            open == null ? 0 : open.lost());
    if (open == null) {
      return new Status(
          failure.isEmpty() ? Status.State.WAITING : Status.State.DOWN, failure, figures);
    }
    InetSocketAddress bbmd = plan.bbmd();
    String refusal = registration.trouble();
    String trouble =
        bbmd == null || refusal.isEmpty()
            ? open.trouble()
            : "the BBMD at " + Endpoints.show(bbmd) + " " + refusal;
    return new Status(trouble.isEmpty() ? Status.State.OK : Status.State.WARNING, trouble, figures);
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

  private void run(Listener listener) {
    do {
      try (Sockets open = new Sockets(plan.bind(), lender, woken::release)) {
        sockets = open;
        failure = "";
        tried.countDown();
        LOG.info("{}: serving BACnet/IP on {}", server, Endpoints.show(plan.bind()));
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
    } while (!passes(closed, REOPEN_MILLIS));
  }

  private void serve(Sockets open, Listener listener) throws IOException, InterruptedException {
    long lookedAt = System.nanoTime();
    InetSocketAddress bbmd = plan.bbmd();
    while (closed.getCount() > 0) {
      long now = System.nanoTime();
      if (bbmd != null && registration.due(now)) {
        send(open, bbmd, Bvlc.ofWord(Bvlc.REGISTER, (int) plan.lifetime().toSeconds()));
      }
      if (plan.bind().getAddress().isAnyLocalAddress() && now - lookedAt > LOOK_AROUND) {
        lookedAt = now;
        open.findSubnets();
      }
      if (!receive(open, listener) && woken.tryAcquire(TICK_MILLIS, TimeUnit.MILLISECONDS)) {
        woken.drainPermits();
      }
    }
  }

  /** False if nothing was taken. */
  private synchronized boolean receive(Sockets open, Listener listener) throws IOException {
    return !paused && open.receive(heard -> take(open, heard, listener));
  }

  private void take(Sockets open, Sockets.Heard heard, Listener listener) {
    InetSocketAddress from = heard.from();
    Bvlc message;
    try {
      message = Bvlc.decode(heard.bytes());
    } catch (Malformed bad) {
      malformed.incrementAndGet();
      return;
    }
    switch (message.function()) {
      case Bvlc.UNICAST, Bvlc.BROADCAST ->
          listener.received(
              new Arrival(
                  Endpoints.mac(from),
                  heard.toAll() || message.function() == Bvlc.BROADCAST,
                  message.npdu(),
                  heard.age()));
      case Bvlc.FORWARDED -> {
        if (!open.isOwn(message.origin())) {
          listener.received(
              new Arrival(Endpoints.mac(message.origin()), true, message.npdu(), heard.age()));
        }
      }
      case Bvlc.RESULT -> {
        if (from.equals(plan.bbmd()) && registration.result(message.code(), System.nanoTime())) {
          LOG.info("{}: registered with the BBMD at {}", server, Endpoints.show(from));
          listener.up();
        }
      }
      default -> message.refusal().ifPresent(nak -> send(open, from, nak));
    }
  }

  private void send(Sockets open, InetSocketAddress to, Bvlc message) {
    try {
      if (!open.send(to, message.encode())) {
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
            + Endpoints.show(plan.bind())
            + " ("
            + cause.getMessage()
            + "); check that this computer has that address, and that no other BACnet program uses the port";
    if (closed.getCount() > 0 && !why.equals(failure)) {
      LOG.warn("{}: {}", server, why);
    }
    failure = why;
  }

  private static boolean passes(CountDownLatch latch, long millis) {
    try {
      return latch.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
