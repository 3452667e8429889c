package io.ferrule.modbus.bridge.line;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.bridge.request.ExpectedReply;
import io.ferrule.modbus.bridge.status.BridgeCounter;
import io.ferrule.modbus.link.AdapterEchoState;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.link.OpenRequests;
import io.ferrule.modbus.link.ResponseScanner;
import java.time.Duration;

/** Sends one request on an idle line, once, and waits for its reply. */
final class LineExchange {
  /** Adapters and device servers deliver a frame in pieces, up to this far apart. */
  private static final long BETWEEN_PIECES = Duration.ofMillis(100).toNanos();

  /** The longest pause between characters that the specification allows in ASCII. */
  private static final long ASCII_PAUSE = Duration.ofSeconds(1).toNanos();

  /** A reply that has begun gets this many pauses, and the longest frame, beyond its timeout. */
  private static final int MOST_PAUSES = 3;

  /** With a good checksum, this pause ends a reply of unknown length. USB can add 16 ms. */
  private static final Duration END_OF_REPLY = Duration.ofMillis(20);

  private static final Duration WAIT_AFTER_DAMAGE = Duration.ofMillis(50);

  private final LineContext line;
  private final Channel channel;
  private final Framing framing;
  private final Frame request;
  private final ExpectedReply expected;
  private final byte[] encoded;
  private final ResponseScanner scanner;
  private final AdapterEchoState.EchoMode echoes;
  private final Listener listener;
  private Timer timeout = Timer.NONE;
  private Timer silence = Timer.NONE;
  private long dueAt;
  private String seen = "";
  private boolean over;

  /** Exactly one of its methods is called, once. */
  interface Listener {
    void replied(byte[] pdu);

    /** With {@code silent}, nothing came back that could be an echo. */
    void unanswered(String why, boolean silent);
  }

  LineExchange(
      LineContext line,
      Channel channel,
      Frame request,
      AdapterEchoState.EchoMode echoes,
      Listener listener) {
    this.line = line;
    this.channel = channel;
    this.framing = line.settings().framingOn(channel);
    this.request = request;
    this.expected = new ExpectedReply(request);
    this.encoded = framing.encode(request);
    this.scanner =
        new ResponseScanner(channel, framing, line.settings().lenient(), expected, encoded);
    this.echoes = echoes;
    this.listener = listener;
  }

  void send() {
    Duration wait = line.settings().timeout().plusNanos(encoded.length * channel.characterTime());
    dueAt = line.lease().now() + wait.toNanos();
    line.openRequests()
        .sent(request.unit(), expected.head(), dueAt + line.settings().late().toNanos());
    timeout = line.lease().schedule(wait, this::timedOut);
    channel.send(encoded);
  }

  void received() {
    scan(false);
    if (!over && expected.endsWithSilence(framing)) {
      silence.cancel();
      silence =
          line.lease()
              .schedule(
                  END_OF_REPLY.plus(MasterFrames.gap(channel.characterTime())), this::fellSilent);
    }
  }

  /** How long the line must stay unused if the exchange ends now, before its reply. */
  Duration timeLeft() {
    return Duration.ofNanos(Math.max(0, dueAt - line.lease().now()));
  }

  void abandon(String why) {
    end();
    listener.unanswered(why, false);
  }

  private void fellSilent() {
    if (framing.intact(Octets.of(channel), 0, channel.available())) {
      scan(true);
    }
  }

  private void timedOut() {
    long now = line.lease().now();
    long pause = framing == Framing.ASCII ? ASCII_PAUSE : BETWEEN_PIECES;
    long nextPiece = channel.idleAt() + pause + 2 * channel.characterTime();
    long longestFrame = MasterFrames.length(framing, Frame.LONGEST_PDU) * channel.characterTime();
    long limit = dueAt + MOST_PAUSES * pause + longestFrame;
    if (channel.available() > 0 && nextPiece - now > 0 && limit - now > 0) {
      timeout = line.lease().schedule(Duration.ofNanos(nextPiece - now), this::timedOut);
      return;
    }
    scan(true);
    if (!over) {
      end();
      listener.unanswered(timeoutMessage(), scanner.showsNoEcho());
    }
  }

  private void scan(boolean ended) {
    while (!over) {
      ResponseScanner.ScanResult result = scanner.next(echoes, ended);
      if (result instanceof ResponseScanner.ValidFrame valid) {
        frameReceived(valid.frame());
      } else if (result instanceof ResponseScanner.InvalidBytes invalid) {
        drop(invalid, ended);
      } else if (result instanceof ResponseScanner.RequestEcho) {
        line.adapter().echoed(channel);
        line.reporter().count(BridgeCounter.ECHOES);
      } else {
        return;
      }
    }
  }

  private void drop(ResponseScanner.InvalidBytes invalid, boolean ended) {
    if (seen.isEmpty()) {
      line.reporter().count(BridgeCounter.BAD_FRAMES);
    }
    channel.drop(invalid.length(), invalid.reply() ? "bad checksum" : "not the start of a frame");
    if (invalid.reply()) {
      line.openRequests().damagedReply(request.unit());
      seen = "a damaged reply came, so check wiring and termination";
      if (!ended) {
        timeout.cancel();
        timeout = line.lease().schedule(WAIT_AFTER_DAMAGE, this::timedOut);
      }
    } else if (seen.isEmpty()) {
      seen =
          "unreadable bytes came back, so check "
              + (framing == Framing.TCP
                  ? "the keys framing and header"
                  : "baud rate, parity and the key framing");
    }
  }

  /**
   * No other request with this unit and function was open when ours left. So a frame that fits is
   * our reply.
   */
  private void frameReceived(Frame frame) {
    boolean fits = OpenRequests.fits(expected.head(), frame.pdu());
    boolean rightId =
        framing != Framing.TCP
            || line.settings().lenient()
            || frame.transaction() == request.transaction();
    boolean sameUnit = frame.unit() == request.unit();
    if (fits && !rightId && sameUnit) {
      line.reporter().count(BridgeCounter.LATE_REPLIES);
      seen =
          "a reply came with another transaction id; if that always happens, set header = lenient";
      return;
    }
    boolean wasOpen = line.openRequests().replied(frame.unit(), frame.pdu()).isPresent();
    if (fits && rightId && (sameUnit || (!wasOpen && mayRename(frame.unit())))) {
      if (!sameUnit) {
        line.openRequests().replied(request.unit(), frame.pdu());
      }
      line.adapter().replied(channel, scanner);
      end();
      listener.replied(frame.pdu());
    } else {
      line.reporter().count(BridgeCounter.LATE_REPLIES);
      seen =
          wasOpen
              ? "only a reply to an earlier request came, so raise timeout"
              : "a reply does not fit the request: "
                  + MasterFrames.describe(false, framing.encode(frame));
    }
  }

  /** A Modbus TCP device that is reached directly may reply with another unit than was asked. */
  private boolean mayRename(int unit) {
    return framing == Framing.TCP && (!line.settings().lenient() || OpenRequests.isAnyUnit(unit));
  }

  private String timeoutMessage() {
    String check;
    if (channel.medium() == Channel.Medium.SERIAL) {
      check = "check power, wiring, unit and baud rate";
    } else if (line.settings().configuredFraming().isEmpty()) {
      check = "check the unit; a serial device server may need framing = rtu";
    } else {
      check = "check the unit, and the settings of any device server";
    }
    String advice = channel.noReplyAdvice();
    return "no reply on %s; %s%s"
        .formatted(
            channel.label(), seen.isEmpty() ? check : seen, advice.isEmpty() ? "" : "; " + advice);
  }

  private void end() {
    over = true;
    timeout.cancel();
    silence.cancel();
  }
}
