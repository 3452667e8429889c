package io.ferrule.ppi;

import io.ferrule.api.port.Channel;
import io.ferrule.polling.Work;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Framing;
import java.time.Duration;

/** Warns of other masters. The gateway holds no token, so it cannot share a line with them. */
final class SecondMasterDetector {
  private static final long FORGET_AFTER = Duration.ofMinutes(1).toNanos();

  private final int ourAddress;
  private final Work<S7Variable> work;
  private boolean warned;
  private long seenAt;

  SecondMasterDetector(int ourAddress, Work<S7Variable> work) {
    this.ourAddress = ourAddress;
    this.work = work;
  }

  /** A frame that is neither ours nor for us. */
  void saw(Frame frame, long now) {
    work.count("foreign-frames");
    if (frame instanceof Frame.Token token) {
      master(token.from(), now);
    } else if (frame instanceof Frame.Telegram telegram && telegram.fromMaster()) {
      master(telegram.from() & 0x7F, now); // the top bit marks MPI traffic
    }
  }

  /** Takes the frames that came between exchanges, up to the first unreadable byte. */
  void takeLeftovers(Channel channel) {
    while (Framing.scan(channel::peek, channel.available(), true) instanceof Framing.Found found) {
      long arrived = channel.arrivedAt(0);
      if (found.frame() instanceof Frame.Ack
          || (found.frame() instanceof Frame.Telegram telegram
              && (telegram.from() == ourAddress || !telegram.fromMaster()))) {
        channel.drop(found.length(), "no request was waiting for this frame");
      } else {
        channel.take(found.length());
        saw(found.frame(), arrived);
      }
    }
  }

  void expireWarning(long now) {
    if (warned && now - seenAt > FORGET_AFTER) {
      warned = false;
      work.warn("");
    }
  }

  private void master(int address, long now) {
    seenAt = now;
    if (!warned) {
      warned = true;
      work.warn(
          "a second master is on the line, at "
              + (address == ourAddress ? "the gateway's own address " : "address ")
              + address
              + "; frames will collide, so move it or the gateway to another port of the PLC");
    }
  }
}
