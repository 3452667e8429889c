package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpListener;
import io.ferrule.bacnet.link.PtpSettings;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The PTP connection state machine, for the calling or the answering end. Its owner calls {@link
 * #tick} after each event and at {@link #nextTick}.
 *
 * <p>An end never changes its role. So a line that echoes cannot connect to itself, and an
 * answering end cannot be made to send its password.
 */
public final class PtpConnection {
  private enum ConnectionState {
    /** An answering end waits for the trigger; a calling end for the time to send it. */
    DISCONNECTED,
    /** The trigger sequence has been sent. */
    OUTBOUND,
    /** The Connect Request has been sent. */
    INBOUND,
    /** The Connect Response has been sent; the peer may still refuse its password. */
    RESPONDED,
    CONNECTED,
    /** The Disconnect Request has been sent. */
    DISCONNECTING
  }

  private final PtpSettings settings;
  private final PtpFrameSender wire;
  private final PtpListener listener;
  private ConnectionState state = ConnectionState.DISCONNECTED;
  private PtpDataTransfer session;
  private long dueAt;
  private int repeats;
  private long pause;
  private int disconnectReason;
  private String trouble;

  public PtpConnection(PtpSettings settings, PtpFrameSender wire, PtpListener listener, long now) {
    this.settings = settings;
    this.wire = wire;
    this.listener = listener;
    this.session = new PtpDataTransfer(settings, wire, now);
    this.dueAt = now;
    this.pause = settings.reconnect().toNanos();
    this.trouble =
        settings.calls()
            ? "the other end does not answer the call; check the cable (it may have to be crossed),"
                + " the baud rate, and that its port is set to BACnet PTP"
            : "the other end has not called; check the cable and baud rate, or set role = call";
  }

  /** Continues a connection that the previous user of the port handed over. */
  public void resume(int saved, long now) {
    session.restore(saved);
    state = ConnectionState.CONNECTED;
    restartInactivityTimer(now);
    session.heartbeat();
  }

  /** Null unless connected. */
  public @Nullable PtpDataTransfer session() {
    return state == ConnectionState.CONNECTED ? session : null;
  }

  /** Why it is not connected. */
  public String trouble() {
    return trouble;
  }

  public void trigger(long now) {
    if (settings.calls()) {

      if (state == ConnectionState.CONNECTED) {
        dropConnection("the other end has restarted", now);
      } else {
        trouble =
            "the other end is calling too, or the line echoes; set role = answer, or echo on the port";
      }
    } else {
      dropConnection("the other end has restarted", now);
      trouble = "the other end called, but did not answer the Connect Request";
      enter(ConnectionState.INBOUND);
      requestConnection();
    }
  }

  public void frame(PtpFrame frame, long now) {
    if (state == ConnectionState.CONNECTED) {
      restartInactivityTimer(now);
    }
    switch (frame.type()) {
      case PtpFrame.CONNECT_REQUEST -> connectRequest(now);
      case PtpFrame.CONNECT_RESPONSE -> connectResponse(frame.data(), now);
      case PtpFrame.DISCONNECT_REQUEST -> disconnectRequest(frame, now);
      case PtpFrame.DISCONNECT_RESPONSE -> {
        if (state == ConnectionState.DISCONNECTING) {
          enter(ConnectionState.DISCONNECTED);
          dueAt = now;
        }
      }
      case PtpFrame.TEST_REQUEST -> {
        if (state == ConnectionState.CONNECTED || state == ConnectionState.RESPONDED) {
          wire.send(new PtpFrame(PtpFrame.TEST_RESPONSE, frame.data()));
        }
      }
      default -> {
        if (frame.needsConnection()) {
          sessionFrame(frame, now);
        }
      }
    }
  }

  public void damaged(int type) {
    PtpFrame header = PtpFrame.of(type);
    if (state == ConnectionState.CONNECTED && header.isData()) {
      session.damaged(header.sequence());
    }
  }

  /**
   * Sends a Disconnect Request. The owner then drops this object without waiting for the response.
   */
  public void hangUp() {
    if (state == ConnectionState.CONNECTED || state == ConnectionState.RESPONDED) {
      wire.send(PtpFrame.disconnect(PtpFrame.FINISHED));
    }
  }

  /** Ends the connection, if there is one. A calling end then calls again. */
  public void reconnect(String why, long now) {
    if (state == ConnectionState.CONNECTED) {
      disconnect(PtpFrame.OTHER_REASON, why, now);
    }
  }

  public void tick(long now) {
    if (state == ConnectionState.CONNECTED && now - dueAt < 0 && !session.tick(now)) {
      // Whether the peer took the frame is unknown, and so is the next sequence bit.
      disconnect(
          PtpFrame.OTHER_REASON,
          "the other end did not acknowledge a frame in " + (settings.retries() + 1) + " tries",
          now);
    } else if (now - dueAt >= 0) {
      timerExpired(now);
    }
  }

  /** When {@link #tick} is next due; empty if no timer is running. */
  public OptionalLong nextTick() {
    if (state == ConnectionState.DISCONNECTED && !settings.calls()) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        state == ConnectionState.CONNECTED
            ? MonotonicTime.earlier(dueAt, session.nextTick())
            : dueAt);
  }

  private void timerExpired(long now) {
    if (state == ConnectionState.CONNECTED || state == ConnectionState.RESPONDED) {
      disconnect(
          PtpFrame.OTHER_REASON,
          "the other end has stopped sending; check the cable, and that it has power",
          now);
    } else if (settings.calls()) {
      enter(ConnectionState.OUTBOUND);
      wire.sendTrigger();
      dueAt = now + pause;
      pause = Math.max(pause, Math.min(pause * 2, settings.connectTimeout().toNanos()));
    } else if (repeats++ >= settings.retries()) {
      enter(ConnectionState.DISCONNECTED);
    } else if (state == ConnectionState.INBOUND) {
      requestConnection();
    } else if (state == ConnectionState.DISCONNECTING) {
      requestDisconnection();
    }
  }

  /** A second Connect Request is answered too: the response was lost, or the peer has restarted. */
  private void connectRequest(long now) {
    if (settings.calls()) {
      dropConnection("the other end has restarted", now);
      wire.send(PtpFrame.connectResponse(settings.password()));
      enter(ConnectionState.RESPONDED);
      trouble = "the other end answered the call, but has sent no Heartbeat yet";
      startDataTransfer(now);
      // Long enough for its second Heartbeat, should the first be lost.
      dueAt = now + settings.heartbeat().plus(settings.ackTimeout()).toNanos();
    }
  }

  private void connectResponse(Octets password, long now) {
    if (state != ConnectionState.INBOUND) {
      return;
    }
    if (settings.password().isEmpty()
        || MessageDigest.isEqual(
            password.toArray(), settings.password().getBytes(StandardCharsets.UTF_8))) {
      startDataTransfer(now);
      established(now);
    } else {
      disconnect(PtpFrame.BAD_PASSWORD, "the other end gave a wrong password, or none", now);
    }
  }

  private void disconnectRequest(PtpFrame frame, long now) {
    wire.send(PtpFrame.of(PtpFrame.DISCONNECT_RESPONSE));
    boolean password = frame.data().equals(PtpFrame.disconnect(PtpFrame.BAD_PASSWORD).data());
    if (state != ConnectionState.DISCONNECTED && state != ConnectionState.OUTBOUND) {
      dropConnection(
          password
              ? "the other end refused the password; check the key password"
              : "the other end disconnected: " + frame.reason(),
          now);
    }
  }

  private void sessionFrame(PtpFrame frame, long now) {
    if (state == ConnectionState.RESPONDED) {
      established(now);
    }
    if (state == ConnectionState.CONNECTED) {
      if (!frame.isData()) {
        session.flow(frame, now);
      } else if (session.data(frame.sequence()) && frame.data().length() > 0) {
        listener.received(frame.data());
      }
    } else if (state == ConnectionState.OUTBOUND
        || (state == ConnectionState.DISCONNECTED && !settings.calls())) {
      // Such a peer ignores calls until its own inactivity timer runs out.
      disconnect(PtpFrame.OTHER_REASON, "the other end still holds an earlier connection", now);
    }
  }

  private void startDataTransfer(long now) {
    session = new PtpDataTransfer(settings, wire, now);
    session.heartbeat();
  }

  private void established(long now) {
    enter(ConnectionState.CONNECTED);
    restartInactivityTimer(now);
    pause = settings.reconnect().toNanos();
    listener.connected();
  }

  private void restartInactivityTimer(long now) {
    dueAt = now + settings.inactivity().toNanos();
  }

  private void disconnect(int reason, String why, long now) {
    dropConnection(why, now);
    enter(ConnectionState.DISCONNECTING);
    disconnectReason = reason;
    requestDisconnection();
  }

  private void dropConnection(String why, long now) {
    boolean wasConnected = state == ConnectionState.CONNECTED;
    enter(ConnectionState.DISCONNECTED);
    trouble = why;
    dueAt = now + pause;
    if (wasConnected) {
      listener.disconnected(why);
    }
  }

  private void requestConnection() {
    dueAt = wire.send(PtpFrame.of(PtpFrame.CONNECT_REQUEST)) + settings.connectTimeout().toNanos();
  }

  /** A calling end does not repeat it: if the peer missed it, the peer's next frame shows that. */
  private void requestDisconnection() {
    Duration wait = settings.calls() ? settings.reconnect() : settings.ackTimeout();
    dueAt = wire.send(PtpFrame.disconnect(disconnectReason)) + wait.toNanos();
  }

  private void enter(ConnectionState next) {
    state = next;
    repeats = 0;
  }
}
