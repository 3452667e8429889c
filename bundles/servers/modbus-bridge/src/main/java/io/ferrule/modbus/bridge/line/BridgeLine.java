package io.ferrule.modbus.bridge.line;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.bridge.request.BridgedRequest;
import io.ferrule.modbus.bridge.request.ExpectedReply;
import io.ferrule.modbus.bridge.status.BridgeCounter;
import io.ferrule.modbus.bridge.status.BridgeReporter;
import io.ferrule.modbus.link.AdapterEchoState;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.link.OpenRequests;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A bridge's share of the field port. It sends one request in each turn, so the polled devices and
 * the bridge alternate.
 */
public final class BridgeLine implements Receiver {
  /** How often waiting requests are looked at, when none of them can be sent. */
  private static final Duration CHECK_INTERVAL = Duration.ofMillis(50);

  /** The specification's turnaround delay, in which the devices carry out a broadcast. */
  private static final Duration AFTER_BROADCAST = Duration.ofMillis(200);

  private final Lease lease;
  private final LineContext line;
  private final RequestQueue queue;
  private @Nullable Channel turnOn;
  private @Nullable LineExchange exchange;
  private Timer idleTimer = Timer.NONE;
  private boolean checkScheduled;
  private @Nullable Runnable whenStopped;

  // A random start, so that the ids differ from those of the line's other users.
  private int transaction = ThreadLocalRandom.current().nextInt();

  /** Takes over a shared lease that has not been started. */
  public BridgeLine(Lease lease, LineSettings settings, BridgeReporter reporter) {
    this.lease = lease;
    OpenRequests open = new OpenRequests(lease, OpenRequests.Sender.BRIDGE);
    this.line = new LineContext(lease, settings, open, new AdapterEchoState(), reporter);
    this.queue = new RequestQueue(line);
  }

  public void start() {
    lease.start(this);
  }

  /** Call it on any thread. The request is answered once, unless it is withdrawn. */
  public void submit(BridgedRequest request) {
    lease.execute(
        () -> {
          queue.add(request);
          askForTurn();
        });
  }

  /**
   * Ends the lease once the exchange on the line is over, or after the limit, and then calls {@code
   * done}; call it on any thread.
   */
  public void stop(Duration limit, Runnable done) {
    lease.execute(
        () -> {
          whenStopped = done;
          lease.schedule(
              exchange == null ? Duration.ZERO : limit,
              () -> abandonTurn("the bridge was stopped"));
        });
  }

  /** Ends the lease at once; nothing is sent after this returns. */
  public void close() {
    lease.close();
  }

  public Optional<String> trouble() {
    return lease.trouble();
  }

  @Override
  public void turn(Channel channel) {
    turnOn = channel;
    long idleFrom = lease.now() + Math.max(0, channel.idleAt() - lease.now());
    long patience = line.settings().gapOn(channel) + line.settings().timeout().toNanos();
    awaitIdle(channel, idleFrom + patience);
  }

  @Override
  public void received(Channel channel) {
    if (exchange != null && channel.equals(turnOn)) {
      exchange.received();
    }
  }

  @Override
  public void closed(Channel channel, String why) {
    if (channel.equals(turnOn)) {
      abandonTurn(channel.label() + " closed: " + why);
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return MasterFrames.describe(sent, frame);
  }

  private void askForTurn() {
    if (whenStopped != null || queue.isEmpty()) {
      return;
    }
    if (turnOn == null) {
      lease.requestTurn(false);
    }
    checkSoon();
  }

  private void checkSoon() {
    if (!checkScheduled) {
      checkScheduled = true;
      lease.schedule(
          CHECK_INTERVAL,
          () -> {
            checkScheduled = false;
            queue.expire();
            askForTurn();
          });
    }
  }

  private void awaitIdle(Channel channel, long giveUpAt) {
    long left = channel.idleAt() + line.settings().gapOn(channel) - lease.now();
    if (left <= 0) {
      readLeftovers(channel);
      // If every request must wait for a late reply, the next check asks for a turn again.
      queue.next().ifPresentOrElse(next -> begin(channel, next), () -> release(Duration.ZERO));
    } else if (lease.now() - giveUpAt >= 0) {
      String why = channel.label() + " never falls idle, so check for noise or a second master";
      queue.next().ifPresent(next -> queue.giveUp(next, why));
      endTurn(Duration.ZERO);
    } else {
      idleTimer = lease.schedule(Duration.ofNanos(left), () -> awaitIdle(channel, giveUpAt));
    }
  }

  /** A late reply that came between two turns ends the wait for it. */
  private void readLeftovers(Channel channel) {
    Framing framing = line.settings().framingOn(channel);
    Octets in = Octets.of(channel);
    while (in.size() > 0) {
      int length = framing.measure(in, 0, Direction.REPLY);
      if (length <= 0 || !framing.intact(in, 0, length)) {
        channel.drop(in.size(), "no request was waiting for these bytes");
        return;
      }
      Frame frame = framing.decode(channel.take(length));
      if (line.openRequests().replied(frame.unit(), frame.pdu()).isPresent()) {
        line.reporter().count(BridgeCounter.LATE_REPLIES);
      }
    }
  }

  private void begin(Channel channel, BridgedRequest request) {
    Framing framing = line.settings().framingOn(channel);
    Frame frame = request.frame();
    Optional<String> unknownPeer = lease.unknownPeer();
    if (request.writes() && unknownPeer.isPresent()) {
      queue.giveUp(request, unknownPeer.get());
      endTurn(Duration.ZERO);
      return;
    }
    if (frame.unit() == Frame.BROADCAST && framing != Framing.TCP) {
      broadcast(channel, framing, request);
      return;
    }
    ExpectedReply expected = new ExpectedReply(frame);
    AdapterEchoState.EchoMode echoes = line.adapter().on(channel, framing);
    if (echoes == AdapterEchoState.EchoMode.UNKNOWN && expected.repeatedByReply()) {
      if (!line.adapter().takeNoEchoProbe(channel)) {
        send(channel, expected.echoProbe(), echoes, new ProbeListener(channel, request));
        return;
      }
      echoes = AdapterEchoState.EchoMode.NO;
    }
    if (request.claim()) {
      if (request.writes()) {
        line.openRequests().bridgedWrite(frame.unit());
      }
      send(channel, frame, echoes, new ReplyListener(request));
    } else {
      endTurn(Duration.ZERO);
    }
  }

  private void send(
      Channel channel,
      Frame frame,
      AdapterEchoState.EchoMode echoes,
      LineExchange.Listener listener) {
    Frame numbered = new Frame(++transaction & 0xFFFF, frame.unit(), frame.pdu());
    exchange = new LineExchange(line, channel, numbered, echoes, listener);
    exchange.send();
  }

  private void broadcast(Channel channel, Framing framing, BridgedRequest request) {
    Duration quiet = Duration.ZERO;
    if (request.claim()) {
      if (request.mayBroadcast() && request.writes()) {
        line.openRequests().bridgedWrite(Frame.BROADCAST);
        channel.send(framing.encode(request.frame()));
        quiet = AFTER_BROADCAST.plusNanos(Math.max(0, channel.idleAt() - lease.now()));
        line.reporter().count(BridgeCounter.BROADCASTS);
        line.reporter().wrote(request, "sent; no device answers a broadcast");
        request.answer().accept(new byte[0]);
      } else {
        String advice =
            request.writes() ? "list 0 in the key units to allow it" : "ask the device's own unit";
        line.reporter()
            .refused(BridgeCounter.REFUSED, request.master(), "unit 0 is a broadcast; " + advice);
        request
            .answer()
            .accept(ExceptionCode.GATEWAY_PATH_UNAVAILABLE.reply(request.frame().function()));
      }
    }
    endTurn(quiet);
  }

  /** A reply may still be on its way, so the line stays quiet for the rest of the timeout. */
  private void abandonTurn(String why) {
    LineExchange open = exchange;
    release(open == null ? Duration.ZERO : open.timeLeft());
    if (open != null) {
      open.abandon(why);
    }
  }

  private void endTurn(Duration quiet) {
    release(quiet);
    askForTurn();
  }

  private void release(Duration quiet) {
    idleTimer.cancel();
    exchange = null;
    turnOn = null;
    line.reporter().adapterEchoes(line.adapter().lastEchoed());
    lease.endTurn(quiet);
    Runnable done = whenStopped;
    if (done != null) {
      lease.execute(
          () -> {
            lease.close();
            done.run();
          });
    }
  }

  /** Gives the master the result of its request. */
  private final class ReplyListener implements LineExchange.Listener {
    private final BridgedRequest request;

    ReplyListener(BridgedRequest request) {
      this.request = request;
    }

    @Override
    public void replied(byte[] pdu) {
      boolean refused = request.frame().reply(pdu).refuses();
      line.reporter().count(refused ? BridgeCounter.EXCEPTIONS : BridgeCounter.REPLIES);
      queue.ended(request.frame().unit(), true);
      finish(
          pdu,
          refused && pdu.length > 1
              ? ExceptionCode.describe(Byte.toUnsignedInt(pdu[1]))
              : "the device answered");
    }

    @Override
    public void unanswered(String why, boolean silent) {
      line.reporter().failed(BridgeCounter.TIMEOUTS, request, why);
      queue.ended(request.frame().unit(), false);
      finish(
          ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND.reply(request.frame().function()),
          "outcome unknown: " + why);
    }

    private void finish(byte[] pdu, String outcome) {
      request.answer().accept(pdu);
      endTurn(Duration.ZERO);
      if (request.writes()) {
        line.reporter().wrote(request, outcome);
      }
    }
  }

  /**
   * Ends the read that tests for an echo, before a request whose reply would look like one. That
   * request stays in the queue, and goes in the next turn.
   */
  private final class ProbeListener implements LineExchange.Listener {
    private final Channel channel;
    private final BridgedRequest request;

    ProbeListener(Channel channel, BridgedRequest request) {
      this.channel = channel;
      this.request = request;
    }

    @Override
    public void replied(byte[] pdu) {
      endTurn(Duration.ZERO);
    }

    @Override
    public void unanswered(String why, boolean silent) {
      AdapterEchoState.EchoMode echoes =
          line.adapter().on(channel, line.settings().framingOn(channel));
      if (silent) {
        line.adapter().saveNoEchoProbe(channel);
      } else if (echoes == AdapterEchoState.EchoMode.UNKNOWN) {
        queue.giveUp(request, "an echo cannot be told from a reply: " + why);
      }
      endTurn(Duration.ZERO);
    }
  }
}
