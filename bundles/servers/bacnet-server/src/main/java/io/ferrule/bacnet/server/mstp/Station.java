package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Runs a master node on one open channel: finds its frames and keeps its time, on the loop. */
final class Station implements MasterNode.Owner {
  /** Tframe_abort at its longest, since adapters deliver a frame in pieces. */
  private static final long FRAME_ABORT = Duration.ofMillis(100).toNanos();

  /** Nmin_octets: so many stray bytes are a glitch, and not another node. */
  private static final int GLITCH = 4;

  /** A message that has waited this long to be heard, as in a swap, may have been sent again. */
  private static final long EXPIRY = Duration.ofSeconds(1).toNanos();

  /** How long a node that leaves waits for the token to come round. */
  private static final Duration TOKEN_WAIT = Duration.ofSeconds(1);

  private final Loop loop;
  private final Channel channel;
  private final int mac;
  private final Outbox outbox;
  private final Health health;
  private final DataLink.Listener listener;
  private final MasterNode node;
  private final long began;
  private Loop.Timer timer = Loop.Timer.NONE;
  private Loop.Timer tokenWait = Loop.Timer.NONE;
  private @Nullable Arrival latest;
  private @Nullable Runnable gone;
  private int stray;

  Station(
      Loop loop,
      Channel channel,
      MstpSettings settings,
      Ring ring,
      Outbox outbox,
      Health health,
      DataLink.Listener listener) {
    this.loop = loop;
    this.channel = channel;
    this.mac = settings.mac();
    this.outbox = outbox;
    this.health = health;
    this.listener = listener;
    node = new MasterNode(settings, ring, outbox, this);
    began = loop.now();
  }

  boolean uses(Channel other) {
    return channel.equals(other);
  }

  Ring ring() {
    return node.ring();
  }

  boolean keepsToken() {
    return node.keepsToken();
  }

  /** Goes on with the token that the last node kept, unless the others are about to make one. */
  void inheritToken(long since) {
    if (loop.now() - since < MasterNode.KEPT_TOKEN) {
      node.inheritToken();
    }
  }

  @SuppressWarnings("ReferenceEquality") // two arrivals that look alike are still two
  void reply(Arrival request, Outbox.Waiting reply) {
    if (request == latest) {
      latest = null;
      node.reply(reply);
      service();
    } else {
      outbox.add(reply);
    }
  }

  /** Runs {@code done} once the node keeps the token, or has waited for it in vain. */
  void leave(Runnable done) {
    gone = done;
    node.leave();
    if (!health.inRing(loop.now())) {
      node.hurry();
    }
    tokenWait =
        loop.schedule(
            TOKEN_WAIT,
            () -> {
              node.hurry();
              service();
            });
    service();
  }

  void stop() {
    timer.cancel();
    tokenWait.cancel();
    health.leftOut(false);
  }

  void service() {
    timer.cancel();
    boolean more = true;
    while (more && !finished()) {
      more = takeNext();
    }
    if (!finished()
        && channel.available() == 0
        && silence() >= node.patience(channel.characterTime())) {
      node.timeUp(silence());
    }
    if (gone != null && finished()) {
      gone.run();
    } else {
      long wait =
          channel.available() == 0
              ? node.patience(channel.characterTime()) - silence()
              : FRAME_ABORT - age(channel.available());
      timer = loop.schedule(Duration.ofNanos(Math.max(0, wait)), this::service);
    }
  }

  @Override
  public void transmit(Frame frame) {
    stray = 0;
    channel.send(frame.encode().toArray());
  }

  @Override
  public void tokenReceived() {
    if (health.tokenReceived(loop.now())) {
      listener.up();
    }
  }

  @Override
  public void leftOut() {
    health.leftOut(node.alone());
  }

  @Override
  public void count(String figure) {
    health.count(figure);
  }

  private boolean finished() {
    return gone != null && node.dispensable();
  }

  /** Negative while our own frame is leaving. A new node listens before it calls a token lost. */
  private long silence() {
    long now = loop.now();
    long quiet = now - channel.idleAt();
    return node.watching() ? Math.min(quiet, now - began) : quiet;
  }

  /** Of the last of so many waiting bytes. */
  private long age(int count) {
    return loop.now() - channel.arrivedAt(count - 1);
  }

  /** Deals with what is at the front of the channel; false if that has to wait for more. */
  private boolean takeNext() {
    int count = unbroken();
    if (count == 0) {
      return false;
    }
    Scan scan = Scan.of(Octets.of(channel.copy(count)));
    if (scan instanceof Scan.Good good) {
      take(good.frame(), good.length());
    } else if (scan instanceof Scan.Pad) {
      channel.take(scan.length());
    } else if (scan instanceof Scan.Bad bad) {
      discard(bad.length(), bad.why());
    } else if (count < channel.available() || age(count) >= FRAME_ABORT) {
      discard(count, "the rest of the frame never came");
    } else {
      return false;
    }
    return true;
  }

  /** How many of the waiting bytes came with no gap long enough to end a frame. */
  private int unbroken() {
    int most = Math.min(channel.available(), Scan.MOST_BYTES);
    for (int i = 1; i < most; i++) {
      if (channel.arrivedAt(i) - channel.arrivedAt(i - 1) >= FRAME_ABORT) {
        return i;
      }
    }
    return most;
  }

  private void take(Frame frame, int length) {
    long age = age(length);
    boolean unread = length > Frame.HEADER && frame.data().length() == 0;
    channel.takeSecret(length, unread || frame.mayHoldPassword() ? Frame.HEADER : length);
    stray = 0;
    health.heard(frame, loop.now());
    if (frame.source() == mac || frame.source() == Frame.EVERYONE) {
      return;
    }
    latest = null;
    node.heard(frame, age);
    boolean broadcast = frame.destination() == Frame.EVERYONE;
    if (frame.carriesNpdu() && (broadcast || frame.destination() == mac)) {
      if (age < EXPIRY) {
        deliver(
            new Arrival(
                Octets.of((byte) frame.source()), broadcast, frame.data(), Duration.ofNanos(age)));
      } else {
        health.count("expired");
      }
    }
  }

  /** A client repeats a request whose reply still waits for the token. It is not served twice. */
  private void deliver(Arrival arrival) {
    Ticket ticket = outbox.size() == 0 || arrival.broadcast() ? null : Ticket.of(arrival);
    Outbox.Waiting reply = ticket == null ? null : outbox.claim(ticket);
    if (reply == null) {
      latest = arrival;
      listener.received(arrival);
    } else {
      node.reply(reply);
    }
  }

  /** Damaged bytes may be what is left of a password. */
  private void discard(int count, String why) {
    channel.dropSecret(count, why);
    health.damaged(count);
    stray = Math.min(stray + count, Frame.HEADER);
    if (stray > GLITCH) {
      node.disturbed();
    }
  }
}
