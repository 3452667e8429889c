package io.ferrule.transport.net;

import io.ferrule.api.port.Loop.Timer;
import io.ferrule.transport.settings.ConnectionRules;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.time.Duration;

/**
 * The channel of a {@code tcp://} port. For polled devices it outlives a connection that ends while
 * no request is waiting for its reply, so a scan, a write or a turn goes on over the next
 * connection. It never holds a frame back and never sends one again.
 */
final class TcpClientChannel extends TcpChannel {
  /** With {@code connect = as-needed}, a pause of this length ends the scan. */
  private static final long LINGER = Duration.ofMillis(100).toNanos();

  /** A request that was sent this soon after connecting may have come too early. */
  private static final long EARLY = Duration.ofSeconds(10).toNanos();

  private final TcpClientLink link;
  private final HangUpHistory hangUps;
  private final ConnectionRules rules;
  private Timer lingerTimer = Timer.NONE;

  // These describe the current connection.
  private long replies;
  private boolean awaitingReply;
  private boolean askedEarly;

  TcpClientChannel(
      TcpClientLink link, String label, SelectorThread selectorThread, HangUpHistory hangUps) {
    super(link, label, selectorThread);
    this.link = link;
    this.hangUps = hangUps;
    rules = link.plan().connection();
  }

  @Override
  void attach(SocketChannel socket) throws IOException {
    replies = 0;
    awaitingReply = false;
    askedEarly = false;
    super.attach(socket);
    if (asNeeded()) {
      lingerTimer.cancel();
      lingerTimer = scope.schedule(LINGER, this::closeIfUnused);
    }
  }

  private boolean asNeeded() {
    return rules.mode() == ConnectionRules.Mode.AS_NEEDED;
  }

  private void closeIfUnused() {
    long left = LINGER - port.leases().unusedFor(System.nanoTime());
    if (left <= 0) {
      detach();
    } else if (isAttached()) {
      lingerTimer = scope.schedule(left, this::closeIfUnused);
    }
  }

  @Override
  public boolean readyToSend(Runnable wake) {
    if (isOpen() && !isAttached()) {
      link.reconnect();
    }
    return super.readyToSend(wake);
  }

  @Override
  long waitBeforeSending() {
    return replies > 0 && port.leases().takeTurns()
        ? lastReceivedAt() + hangUps.watchAfter(replies) - System.nanoTime()
        : super.waitBeforeSending();
  }

  @Override
  protected void transmit(byte[] frame) {
    if (replies == 0 && !awaitingReply) {
      askedEarly = readyFor() < EARLY;
    }
    awaitingReply = true;
    super.transmit(frame);
  }

  @Override
  void heard() {
    if (awaitingReply) {
      hangUps.answered(++replies);
    }
    awaitingReply = false;
  }

  @Override
  void disconnected(String why) {
    long now = System.nanoTime();
    boolean polled = port.leases().takeTurns();
    // A peer that accepts each connection and closes it at once is left to the link's back-off.
    boolean worked = replies > 0 || (!awaitingReply && readyFor() > HangUpHistory.AFTER_REPLY);
    if (polled && worked) {
      hangUps.hungUp(replies, now - lastReceivedAt(), now);
    }
    if (polled && worked && !awaitingReply) {
      detach();
      if (!asNeeded()) {
        link.reconnect();
      }
      wakeSenders();
    } else if (polled && replies == 0) {
      String advice = noReplyAdvice();
      end(
          why
              + " before any reply; check that it has a connection free"
              + (advice.isEmpty() ? "" : "; " + advice));
    } else {
      end(why);
    }
  }

  @Override
  public String noReplyAdvice() {
    return replies == 0 && askedEarly
        ? "if the device needs a rest after connecting, %s connect.delay on port %s"
            .formatted(rules.delay().isZero() ? "set" : "raise", port.name())
        : "";
  }
}
