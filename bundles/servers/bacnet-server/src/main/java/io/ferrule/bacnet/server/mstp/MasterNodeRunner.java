package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Runs a master node on one open channel: passes it the received frames and runs its timers, on the
 * port's loop.
 */
final class MasterNodeRunner implements MasterNode.NodeListener {
  /** Tframe_abort at its longest, since adapters deliver a frame in pieces. */
  private static final long FRAME_ABORT = Duration.ofMillis(100).toNanos();

  /** Nmin_octets: so many stray bytes are a glitch, and not another node. */
  private static final int GLITCH = 4;

  /**
   * An older message, for example from during a bundle update, is dropped: its client may have
   * repeated it.
   */
  private static final long EXPIRY = Duration.ofSeconds(1).toNanos();

  /** How long a node that leaves waits for the token to come round. */
  private static final Duration TOKEN_WAIT = Duration.ofSeconds(1);

  private final Loop loop;
  private final Channel channel;
  private final int mac;
  private final MstpSendQueue sendQueue;
  private final MstpDiagnostics diagnostics;
  private final DataLink.LinkListener listener;
  private final MasterNode node;
  private final NewestRequests newest = new NewestRequests();
  private final long began;
  private Loop.Timer timer = Loop.Timer.NONE;
  private Loop.Timer tokenWait = Loop.Timer.NONE;
  private @Nullable ReceivedNpdu latest;
  private @Nullable Runnable onLeft;
  private int stray;

  MasterNodeRunner(
      Loop loop,
      Channel channel,
      MstpSettings settings,
      TokenRingState ring,
      MstpSendQueue sendQueue,
      MstpDiagnostics diagnostics,
      DataLink.LinkListener listener) {
    this.loop = loop;
    this.channel = channel;
    this.mac = settings.mac();
    this.sendQueue = sendQueue;
    this.diagnostics = diagnostics;
    this.listener = listener;
    node = new MasterNode(settings, ring, sendQueue, this);
    began = loop.now();
  }

  boolean uses(Channel other) {
    return channel.equals(other);
  }

  TokenRingState ring() {
    return node.ring();
  }

  void setMaxMaster(int address) {
    node.setMaxMaster(address);
  }

  boolean keepsToken() {
    return node.keepsToken();
  }

  /**
   * Continues with the token that the previous node kept, unless the other masters are about to
   * generate a new one.
   */
  void inheritToken(long since) {
    if (loop.now() - since < MasterNode.KEPT_TOKEN) {
      node.inheritToken();
    }
  }

  @SuppressWarnings("ReferenceEquality") // two arrivals that look alike are still two
  void reply(ReceivedNpdu request, MstpSendQueue.QueuedFrame reply) {
    if (request == latest) {
      latest = null;
      node.reply(reply);
      service();
    } else if (newest.outdates(reply.fingerprint())) {
      diagnostics.count("unsent");
    } else {
      sendQueue.add(reply);
    }
  }

  /** Runs {@code done} once the node keeps the token, or the wait for it has timed out. */
  void leave(Runnable done) {
    onLeft = done;
    node.leave();
    if (!diagnostics.inRing(loop.now())) {
      node.stopWaitingForToken();
    }
    tokenWait =
        loop.schedule(
            TOKEN_WAIT,
            () -> {
              node.stopWaitingForToken();
              service();
            });
    service();
  }

  void stop() {
    timer.cancel();
    tokenWait.cancel();
    diagnostics.leftOut(false);
  }

  void service() {
    timer.cancel();
    boolean more = true;
    while (more && !finished()) {
      more = takeNext();
    }
    if (!finished()
        && channel.available() == 0
        && silence() >= node.silenceTimeout(channel.characterTime())) {
      node.silenceElapsed(silence());
    }
    if (onLeft != null && finished()) {
      onLeft.run();
    } else {
      long wait =
          channel.available() == 0
              ? node.silenceTimeout(channel.characterTime()) - silence()
              : FRAME_ABORT - age(channel.available());
      timer = loop.schedule(Duration.ofNanos(Math.max(0, wait)), this::service);
    }
  }

  @Override
  public void transmit(MstpFrame frame) {
    stray = 0;
    channel.send(frame.encode().toArray());
  }

  @Override
  public void tokenReceived() {
    if (diagnostics.tokenReceived(loop.now())) {
      listener.up();
    }
  }

  @Override
  public void leftOut() {
    diagnostics.leftOut(node.soleMaster());
  }

  @Override
  public void count(String statistic) {
    diagnostics.count(statistic);
  }

  private boolean finished() {
    return onLeft != null && node.canStop();
  }

  /**
   * The standard's SilenceTimer; negative while our own frame is being sent. A new node counts from
   * its start, so that it listens before it declares the token lost.
   */
  private long silence() {
    long now = loop.now();
    long quiet = now - channel.idleAt();
    return node.watching() ? Math.min(quiet, now - began) : quiet;
  }

  /** The nanoseconds since the last of the first {@code count} waiting bytes arrived. */
  private long age(int count) {
    return loop.now() - channel.arrivedAt(count - 1);
  }

  /** Handles the first frame or noise in the channel; false if more bytes are needed. */
  private boolean takeNext() {
    int count = bytesBeforeGap();
    if (count == 0) {
      return false;
    }
    MstpScanResult scan = MstpScanResult.of(Octets.of(channel.copy(count)));
    if (scan instanceof MstpScanResult.ValidFrame good) {
      take(good.frame(), good.length());
    } else if (scan instanceof MstpScanResult.PadOctet) {
      channel.take(scan.length());
    } else if (scan instanceof MstpScanResult.InvalidBytes bad) {
      discard(bad.length(), bad.why());
    } else if (count < channel.available() || age(count) >= FRAME_ABORT) {
      discard(count, "the rest of the frame never came");
    } else {
      return false;
    }
    return true;
  }

  /** How many of the waiting bytes came with no gap long enough to end a frame. */
  private int bytesBeforeGap() {
    int most = Math.min(channel.available(), MstpScanResult.MAX_BYTES);
    for (int i = 1; i < most; i++) {
      if (channel.arrivedAt(i) - channel.arrivedAt(i - 1) >= FRAME_ABORT) {
        return i;
      }
    }
    return most;
  }

  private void take(MstpFrame frame, int length) {
    long age = age(length);
    boolean unread = length > MstpFrame.HEADER && frame.data().length() == 0;
    channel.takeSecret(length, unread || frame.mayHoldPassword() ? MstpFrame.HEADER : length);
    stray = 0;
    diagnostics.frameReceived(frame, loop.now());
    if (frame.source() == mac || frame.source() == MstpFrame.BROADCAST) {
      return;
    }
    latest = null;
    node.frameReceived(frame, age);
    boolean broadcast = frame.destination() == MstpFrame.BROADCAST;
    if (frame.carriesNpdu() && (broadcast || frame.destination() == mac)) {
      deliver(
          new ReceivedNpdu(
              Octets.of((byte) frame.source()), broadcast, frame.data(), Duration.ofNanos(age)));
    }
  }

  /**
   * Passes a message to the server. A repeated request whose reply is still queued gets that reply,
   * and is not executed twice.
   */
  private void deliver(ReceivedNpdu received) {
    RequestFingerprint fingerprint = received.broadcast() ? null : RequestFingerprint.of(received);
    newest.heard(fingerprint);
    MstpSendQueue.QueuedFrame reply = fingerprint == null ? null : sendQueue.takeReply(fingerprint);
    if (reply != null) {
      node.reply(reply);
    } else if (received.age().toNanos() < EXPIRY) {
      latest = received;
      listener.received(received);
    } else {
      diagnostics.count("expired");
    }
  }

  /** Damaged bytes may be what is left of a password. */
  private void discard(int count, String why) {
    channel.dropSecret(count, why);
    diagnostics.damaged(count);
    stray = Math.min(stray + count, MstpFrame.HEADER);
    if (stray > GLITCH) {
      node.noiseReceived();
    }
  }
}
