package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The connection state machine of either end. Its owner calls {@link #tick} after each event and at
 * {@link #nextTick}.
 *
 * <p>Each end keeps to its role. So a line that echoes cannot connect to itself, and an answering
 * end cannot be talked into sending its password.
 */
final class Connection {
  private enum State {
    /** An answering end waits for the trigger; a calling end for the time to send it. */
    DISCONNECTED,
    /** The trigger is out. */
    OUTBOUND,
    /** The Connect Request is out. */
    INBOUND,
    /** The Connect Response is out, and the peer may yet refuse its password. */
    RESPONDED,
    CONNECTED,
    /** The Disconnect Request is out. */
    DISCONNECTING
  }

  private final PtpSettings settings;
  private final Wire wire;
  private final PtpListener listener;
  private State state = State.DISCONNECTED;
  private Session session;
  private long dueAt;
  private int repeats;
  private long pause;
  private int disconnectReason;
  private String trouble;

  Connection(PtpSettings settings, Wire wire, PtpListener listener, long now) {
    this.settings = settings;
    this.wire = wire;
    this.listener = listener;
    this.session = new Session(settings, wire, now);
    this.dueAt = now;
    this.pause = settings.reconnect().toNanos();
    this.trouble =
        settings.calls()
            ? "the other end does not answer the call; check the cable (it may have to be crossed),"
                + " the baud rate, and that its port is set to BACnet PTP"
            : "the other end has not called; check the cable and baud rate, or set role = call";
  }

  /** Goes on with a connection that an earlier holder of the port made. */
  void resume(int saved, long now) {
    session.restore(saved);
    state = State.CONNECTED;
    heard(now);
    session.heartbeat();
  }

  /** Null unless connected. */
  @Nullable Session session() {
    return state == State.CONNECTED ? session : null;
  }

  /** Why it is not connected. */
  String trouble() {
    return trouble;
  }

  void trigger(long now) {
    if (settings.calls()) {

      if (state == State.CONNECTED) {
        leave("the other end has restarted", now);
      } else {
        trouble =
            "the other end is calling too, or the line echoes; set role = answer, or echo on the port";
      }
    } else {
      leave("the other end has restarted", now);
      trouble = "the other end called, but did not answer the Connect Request";
      enter(State.INBOUND);
      requestConnection();
    }
  }

  void frame(Frame frame, long now) {
    if (state == State.CONNECTED) {
      heard(now);
    }
    switch (frame.type()) {
      case Frame.CONNECT_REQUEST -> connectRequest(now);
      case Frame.CONNECT_RESPONSE -> connectResponse(frame.data(), now);
      case Frame.DISCONNECT_REQUEST -> disconnectRequest(frame, now);
      case Frame.DISCONNECT_RESPONSE -> {
        if (state == State.DISCONNECTING) {
          enter(State.DISCONNECTED);
          dueAt = now;
        }
      }
      case Frame.TEST_REQUEST -> {
        if (state == State.CONNECTED || state == State.RESPONDED) {
          wire.send(new Frame(Frame.TEST_RESPONSE, frame.data()));
        }
      }
      default -> {
        if (frame.belongsToSession()) {
          sessionFrame(frame, now);
        }
      }
    }
  }

  void damaged(int type) {
    Frame header = Frame.of(type);
    if (state == State.CONNECTED && header.isData()) {
      session.damaged(header.sequence());
    }
  }

  /** Says goodbye, for the owner to drop this machine without waiting for the answer. */
  void hangUp() {
    if (state == State.CONNECTED || state == State.RESPONDED) {
      wire.send(Frame.disconnect(Frame.FINISHED));
    }
  }

  void tick(long now) {
    if (state == State.CONNECTED && now - dueAt < 0 && !session.tick(now)) {
      // Whether the peer took the frame is unknown, and so is the next sequence bit.
      disconnect(
          Frame.OTHER_REASON,
          "the other end did not acknowledge a frame in " + (settings.retries() + 1) + " tries",
          now);
    } else if (now - dueAt >= 0) {
      timeUp(now);
    }
  }

  /** Empty if only the peer can make anything happen. */
  OptionalLong nextTick() {
    if (state == State.DISCONNECTED && !settings.calls()) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        state == State.CONNECTED ? Times.earlier(dueAt, session.nextTick()) : dueAt);
  }

  private void timeUp(long now) {
    if (state == State.CONNECTED || state == State.RESPONDED) {
      disconnect(Frame.OTHER_REASON, "the other end has fallen silent", now);
    } else if (settings.calls()) {
      enter(State.OUTBOUND);
      wire.sendTrigger();
      dueAt = now + pause;
      pause = Math.max(pause, Math.min(pause * 2, settings.connectTimeout().toNanos()));
    } else if (repeats++ >= settings.retries()) {
      enter(State.DISCONNECTED);
    } else if (state == State.INBOUND) {
      requestConnection();
    } else if (state == State.DISCONNECTING) {
      requestDisconnection();
    }
  }

  /** Also after the first one: the response was lost, or the peer has started afresh. */
  private void connectRequest(long now) {
    if (settings.calls()) {
      leave("the other end has restarted", now);
      wire.send(new Frame(Frame.CONNECT_RESPONSE, settings.passwordOctets()));
      enter(State.RESPONDED);
      trouble = "the other end answered the call, but has sent no Heartbeat yet";
      begin(now);
      // Long enough for its second Heartbeat, should the first be lost.
      dueAt = now + settings.heartbeat().plus(settings.ackTimeout()).toNanos();
    }
  }

  private void connectResponse(Octets password, long now) {
    if (state != State.INBOUND) {
      return;
    }
    if (settings.password().isEmpty()
        || MessageDigest.isEqual(password.toArray(), settings.passwordOctets().toArray())) {
      begin(now);
      established(now);
    } else {
      disconnect(Frame.BAD_PASSWORD, "the other end gave a wrong password, or none", now);
    }
  }

  private void disconnectRequest(Frame frame, long now) {
    wire.send(Frame.of(Frame.DISCONNECT_RESPONSE));
    boolean password = frame.data().equals(Frame.disconnect(Frame.BAD_PASSWORD).data());
    if (state != State.DISCONNECTED && state != State.OUTBOUND) {
      leave(
          password
              ? "the other end refused the password; check the key password"
              : "the other end disconnected: " + frame.reason(),
          now);
    }
  }

  private void sessionFrame(Frame frame, long now) {
    if (state == State.RESPONDED) {
      established(now);
    }
    if (state == State.CONNECTED) {
      if (!frame.isData()) {
        session.flow(frame, now);
      } else if (session.data(frame.sequence()) && frame.data().length() > 0) {
        listener.received(frame.data());
      }
    } else if (state == State.OUTBOUND || (state == State.DISCONNECTED && !settings.calls())) {
      // Such a peer ignores calls until its own inactivity timer runs out.
      disconnect(Frame.OTHER_REASON, "the other end still holds an earlier connection", now);
    }
  }

  private void begin(long now) {
    session = new Session(settings, wire, now);
    session.heartbeat();
  }

  private void established(long now) {
    enter(State.CONNECTED);
    heard(now);
    pause = settings.reconnect().toNanos();
    listener.connected();
  }

  private void heard(long now) {
    dueAt = now + settings.inactivity().toNanos();
  }

  private void disconnect(int reason, String why, long now) {
    leave(why, now);
    enter(State.DISCONNECTING);
    disconnectReason = reason;
    requestDisconnection();
  }

  private void leave(String why, long now) {
    boolean wasConnected = state == State.CONNECTED;
    enter(State.DISCONNECTED);
    trouble = why;
    dueAt = now + pause;
    if (wasConnected) {
      listener.disconnected(why);
    }
  }

  private void requestConnection() {
    dueAt = wire.send(Frame.of(Frame.CONNECT_REQUEST)) + settings.connectTimeout().toNanos();
  }

  /** A calling end does not insist: if the peer missed this, its next frame will show it. */
  private void requestDisconnection() {
    Duration wait = settings.calls() ? settings.reconnect() : settings.ackTimeout();
    dueAt = wire.send(Frame.disconnect(disconnectReason)) + wait.toNanos();
  }

  private void enter(State next) {
    state = next;
    repeats = 0;
  }
}
