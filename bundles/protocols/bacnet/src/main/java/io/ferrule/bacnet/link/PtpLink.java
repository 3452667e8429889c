package io.ferrule.bacnet.link;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Receiver;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.ptp.MonotonicTime;
import io.ferrule.bacnet.link.ptp.PtpConnection;
import io.ferrule.bacnet.link.ptp.PtpDataTransfer;
import io.ferrule.bacnet.link.ptp.PtpFrame;
import io.ferrule.bacnet.link.ptp.PtpFrameScanner;
import io.ferrule.bacnet.link.ptp.PtpFrameSender;
import io.ferrule.bacnet.link.ptp.PtpHandover;
import io.ferrule.bacnet.link.ptp.PtpScanResult;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One end of a PTP link on a port: give it to an exclusive lease as its receiver. It connects, and
 * connects again, for as long as it runs. Use it on the port's loop only.
 */
public final class PtpLink implements Receiver {
  /** The longest APDU that the link carries. */
  public static final int MAX_APDU = 480;

  /** Preamble and type: all of a Connect Response that the trace may show. */
  private static final Octets SECRET_HEAD =
      PtpFrame.of(PtpFrame.CONNECT_RESPONSE).encode().slice(0, 3);

  private final Loop loop;
  private final PtpSettings settings;
  private final PtpListener listener;
  private @Nullable OpenChannel line;
  private Octets inherited = Octets.EMPTY;
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean stopped;
  private long badFrames;
  private long unreadable;

  public PtpLink(Loop loop, PtpSettings settings, PtpListener listener) {
    this.loop = loop;
    this.settings = settings;
    this.listener = listener;
  }

  /**
   * Takes the result of {@link #handOver}; call it before the lease starts. If that connection can
   * continue, the link is connected as soon as its channel opens, with no call of {@link
   * PtpListener#connected}.
   */
  public void inherit(Octets handedOver) {
    inherited = handedOver;
  }

  public boolean connected() {
    return session() != null;
  }

  /** Whether an NPDU would go out now, with no other before it. */
  public boolean ready() {
    PtpDataTransfer session = session();
    return session != null && session.idle() && !session.blocked();
  }

  /** Why the link is not {@link #ready}, as a message for the user. */
  public String trouble() {
    PtpDataTransfer session = session();
    if (line == null) {
      return "the port is not open";
    } else if (session == null) {
      return "no BACnet PTP connection on "
          + line.channel.label()
          + ": "
          + line.connection.trouble()
          + (unreadable == 0
              ? ""
              : "; " + unreadable + " unreadable bytes came in, so check baud rate and parity")
          + networkAdvice(line.channel);
    }
    return "the other end of "
        + line.channel.label()
        + (session.blocked() ? " says that it is busy (XOFF)" : " has not acknowledged a frame");
  }

  private static String networkAdvice(Channel channel) {
    if (channel.medium() == Channel.Medium.SERIAL) {
      return "";
    }
    String advice = channel.noReplyAdvice();
    return "; serial settings are made in the device server"
        + (advice.isEmpty() ? "" : "; " + advice);
  }

  /** How many frames, and runs of noise, were dropped. */
  public long badFrames() {
    return badFrames;
  }

  /** Queues an NPDU; false if it is too long, the link is down, or 16 are waiting. */
  public boolean send(Octets npdu) {
    PtpDataTransfer session = session();
    boolean queued = session != null && npdu.length() <= PtpFrame.MAX_DATA && session.enqueue(npdu);
    setTimer();
    return queued;
  }

  /**
   * Sends an NPDU that must not arrive twice; only while {@link #ready}. It is repeated only if the
   * peer says that it did not take it, and only while it is still wanted.
   */
  public void sendOnce(Octets npdu, BooleanSupplier stillWanted) {
    PtpDataTransfer session = session();
    if (session == null || !ready()) {
      throw new IllegalStateException("the link is not ready");
    }
    session.sendOnce(npdu, stillWanted);
    setTimer();
  }

  /** The time at which the last byte sent will have left the port. */
  public long sentBy() {
    return line == null ? loop.now() : line.channel.idleAt();
  }

  /** The NPDU that is being received, if part of it has arrived. */
  public Optional<Arriving> arriving() {
    return line == null ? Optional.empty() : Optional.ofNullable(line.arriving);
  }

  /** Nanoseconds for one byte on the line. */
  public long characterTime() {
    return line == null ? 0 : line.channel.characterTime();
  }

  /** Disconnects, and then connects again as after any lost connection. */
  public void reconnect(String why) {
    if (line != null) {
      line.connection.reconnect(why, loop.now());
      service();
    }
  }

  /** Disconnects and stops. The link cannot be used again. */
  public void hangUp() {
    if (line != null) {
      line.connection.hangUp();
    }
    stop();
  }

  /**
   * Stops, but leaves the connection up for the link that {@link #inherit}s the result. If a frame
   * is queued or unacknowledged, it disconnects instead.
   */
  public Octets handOver() {
    PtpDataTransfer session = session();
    if (line == null || session == null || !session.idle()) {
      hangUp();
      return Octets.EMPTY;
    }
    Octets note = PtpHandover.write(settings, line.channel.label(), session.save(), loop.now());
    stop();
    return note;
  }

  @Override
  public void opened(Channel channel) {
    if (stopped) {
      return;
    }
    if (line != null) {
      // The old connection may be dead although it was never closed.
      Channel old = line.channel;
      closed(old, "another connection came in");
      old.close("a PTP link has one peer, and a newer one has connected");
    }
    line = new OpenChannel(channel);
    OptionalInt saved = PtpHandover.read(inherited, settings, channel.label(), loop.now());
    inherited = Octets.EMPTY;
    if (saved.isPresent()) {
      line.connection.resume(saved.getAsInt(), loop.now());
    } else if (settings.calls() && channel.available() > 0) {
      discard(channel, channel.available(), "from before this connection");
      unreadable = 0;
    }
    service();
  }

  @Override
  public void received(Channel channel) {
    service();
  }

  @Override
  public void closed(Channel channel, String why) {
    if (line != null && line.channel.equals(channel)) {
      boolean wasConnected = connected();
      line = null;
      timer.cancel();
      if (wasConnected) {
        listener.disconnected(why);
      }
      listener.changed();
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return words(frame);
  }

  /** Decodes a traced frame into text, which never shows a password. */
  public static String words(byte[] frame) {
    if (holdsPassword(frame)) {
      return PtpFrame.of(PtpFrame.CONNECT_RESPONSE).toString();
    }
    PtpScanResult scan = PtpFrameScanner.scan(frame);
    if (scan instanceof PtpScanResult.ValidFrame good) {
      return good.frame().toString();
    }
    return scan instanceof PtpScanResult.Trigger ? "Call" : "";
  }

  private void service() {
    while (line != null && takeNext(line)) {
      // A Nak or an XON can make something due before the next frame is looked at.
      tick();
    }
    tick();
    setTimer();
    if (!stopped) {
      listener.changed();
    }
  }

  private void tick() {
    if (line != null) {
      line.connection.tick(loop.now());
    }
  }

  /** Handles the first frame or noise in the channel; false if more bytes are needed. */
  private boolean takeNext(OpenChannel from) {
    Channel channel = from.channel;
    PtpConnection connection = from.connection;
    from.arriving = null;
    int count = bytesBeforeGap(channel);
    if (count == 0) {
      return false;
    }
    PtpScanResult scan = PtpFrameScanner.scan(channel.copy(count));
    if (scan instanceof PtpScanResult.ValidFrame good) {
      unreadable = 0;
      if (good.frame().type() == PtpFrame.CONNECT_RESPONSE && good.frame().data().length() > 0) {
        channel.takeSecret(good.length(), SECRET_HEAD.length());
      } else {
        channel.take(good.length());
      }
      connection.frame(good.frame(), loop.now());
    } else if (scan instanceof PtpScanResult.Trigger) {
      channel.take(scan.length());
      connection.trigger(loop.now());
    } else if (scan instanceof PtpScanResult.BadDataCrc damaged) {
      discard(channel, scan.length(), "bad data checksum");
      connection.damaged(damaged.type());
    } else if (scan instanceof PtpScanResult.Noise noise) {
      discard(channel, scan.length(), noise.why());
    } else if (count < channel.available() || loop.now() - frameAbortAt(channel) >= 0) {
      discard(channel, count, "the rest of the frame never came");
    } else if (scan instanceof PtpScanResult.Incomplete part) {
      from.awaitRest(part);
      return false;
    }
    return true;
  }

  /** How many of the waiting bytes came with no gap long enough to end a frame. */
  private int bytesBeforeGap(Channel channel) {
    int most = Math.min(channel.available(), PtpFrameScanner.MAX_BYTES);
    long gap = settings.frameTimeout().toNanos();
    for (int i = 1; i < most; i++) {
      if (channel.arrivedAt(i) - channel.arrivedAt(i - 1) >= gap) {
        return i;
      }
    }
    return most;
  }

  private long frameAbortAt(Channel channel) {
    return channel.arrivedAt(channel.available() - 1) + settings.frameTimeout().toNanos();
  }

  private void discard(Channel channel, int count, String why) {
    badFrames++;
    unreadable += count;
    // Any damaged bytes may hold what is left of a Connect Response.
    if (!settings.password().isEmpty() || holdsPassword(channel.copy(count))) {
      channel.dropSecret(count, why);
    } else {
      channel.drop(count, why);
    }
  }

  private static boolean holdsPassword(byte[] bytes) {
    return Octets.of(Arrays.copyOf(bytes, SECRET_HEAD.length())).equals(SECRET_HEAD);
  }

  private void setTimer() {
    timer.cancel();
    if (line != null) {
      OptionalLong next = line.connection.nextTick();
      if (line.channel.available() > 0) {
        long abandonAt = frameAbortAt(line.channel);
        next = OptionalLong.of(MonotonicTime.earlier(abandonAt, next.orElse(abandonAt)));
      }
      next.ifPresent(
          at ->
              timer = loop.schedule(Duration.ofNanos(Math.max(0, at - loop.now())), this::service));
    }
  }

  private @Nullable PtpDataTransfer session() {
    return line == null ? null : line.connection.session();
  }

  private void stop() {
    stopped = true;
    line = null;
    timer.cancel();
  }

  /** An open channel, and the connection on it. */
  private final class OpenChannel implements PtpFrameSender {
    /** The first octets of an NPDU, which are enough to tell which request it answers. */
    private static final int HEAD = 24;

    final Channel channel;
    final PtpConnection connection;
    @Nullable Arriving arriving;

    OpenChannel(Channel channel) {
      this.channel = channel;
      this.connection = new PtpConnection(settings, this, listener, loop.now());
    }

    void awaitRest(PtpScanResult.Incomplete part) {
      long character = channel.characterTime();
      if (character == 0) {
        return;
      }
      // Bytes get their time stamp when they are read, so a long wait would look like a gap in the
      // frame.
      long most = settings.frameTimeout().toNanos() / 4 / character;
      int wanted =
          part.npdu().length() < HEAD ? Math.min(part.missing(), 2 * HEAD) : part.missing();
      channel.expect((int) Math.min(wanted, most));
      if (part.npdu().length() > 0) {
        long lastAt = channel.arrivedAt(channel.available() - 1);
        arriving = new Arriving(part.npdu(), lastAt + part.missing() * character);
      }
    }

    @Override
    public long send(PtpFrame frame) {
      if (frame.type() == PtpFrame.CONNECT_RESPONSE && frame.data().length() > 0) {
        channel.sendSecret(frame.encode().toArray(), SECRET_HEAD.length());
      } else {
        channel.send(frame.encode().toArray());
      }
      long now = loop.now();
      return now + Math.max(0, channel.idleAt() - now);
    }

    @Override
    public void sendTrigger() {
      channel.send(PtpFrame.TRIGGER.toArray());
    }
  }
}
