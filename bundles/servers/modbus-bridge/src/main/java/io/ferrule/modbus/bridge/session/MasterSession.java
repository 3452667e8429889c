package io.ferrule.modbus.bridge.session;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.bridge.request.BridgedRequest;
import io.ferrule.modbus.bridge.status.BridgeCounter;
import io.ferrule.modbus.bridge.status.BridgeReporter;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One master's connection. Its requests are served in order, one at a time. A request stays in the
 * channel until it is answered, so one that was not sent is still there for the port's next holder.
 */
final class MasterSession {
  private final Channel channel;
  private final Octets in;
  private final MasterPortHandler port;
  private final BridgeReporter reporter;
  private @Nullable BridgedRequest open;
  private boolean ended;

  MasterSession(Channel channel, MasterPortHandler port, BridgeReporter reporter) {
    this.channel = channel;
    this.in = Octets.of(channel);
    this.port = port;
    this.reporter = reporter;
  }

  void received() {
    while (open == null && !ended) {
      int length = Framing.TCP.measure(in, 0, Direction.REQUEST);
      if (length == Framing.INCOMPLETE) {
        return;
      }
      if (length == Framing.INVALID) {
        // Nothing marks where the next frame starts, and a guess could land inside a write's data.
        String why = "it sent something other than Modbus TCP; check the master's framing";
        reporter.refused(BridgeCounter.BAD_FRAMES, channel.label(), why);
        channel.drop(in.size(), "not a Modbus TCP header");
        channel.close(why);
        return;
      }
      if (Framing.TCP.intact(in, 0, length)) {
        accept(Framing.TCP.decode(channel.copy(length)), channel.arrivedAt(length - 1));
      } else {
        reporter.count(BridgeCounter.BAD_FRAMES);
        channel.drop(length, "not Modbus: the protocol id in the TCP header is not 0");
      }
    }
  }

  /** Takes no more requests, and withdraws the open one unless it is on the line. */
  void end() {
    ended = true;
    if (open != null && open.claim()) {
      open = null;
    }
  }

  /** The master is gone, so a reply that still comes is for nobody. */
  void closed() {
    end();
    open = null;
  }

  boolean idle() {
    return open == null;
  }

  /** The next holder may send a read again, but must never find a write that was sent. */
  void giveUp() {
    if (open != null && open.writes()) {
      Frame frame = open.frame();
      answer(frame, ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND.reply(frame.function()));
    }
    open = null;
  }

  private void accept(Frame frame, long askedAt) {
    reporter.count(BridgeCounter.REQUESTS);
    BridgedRequest request =
        new BridgedRequest(
            frame,
            channel.label(),
            askedAt,
            port.allowsBroadcast(),
            new AtomicBoolean(),
            pdu -> port.onLoop(() -> answered(pdu)));
    try {
      port.pass(request);
      open = request;
    } catch (Refusal refusal) {
      reporter.refused(
          BridgeCounter.REFUSED, channel.label(), String.valueOf(refusal.getMessage()));
      answer(frame, refusal.code().reply(frame.function()));
    }
  }

  private void answered(byte[] pdu) {
    if (open != null) {
      Frame frame = open.frame();
      open = null;
      answer(frame, pdu);
      received();
    }
  }

  private void answer(Frame request, byte[] pdu) {
    // A port may have dropped the request meanwhile, if its buffer overflowed.
    byte[] asked = Framing.TCP.encode(request);
    if (in.size() >= asked.length && Arrays.equals(channel.copy(asked.length), asked)) {
      channel.take(asked.length);
    }
    if (pdu.length > 0) {
      channel.send(Framing.TCP.encode(request.reply(pdu)));
    }
  }
}
