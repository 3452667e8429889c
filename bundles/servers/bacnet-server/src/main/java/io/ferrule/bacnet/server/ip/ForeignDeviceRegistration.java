package io.ferrule.bacnet.server.ip;

import java.time.Duration;

/**
 * The state of the server's registration as a foreign device with a BBMD. Time is passed in, in
 * nanoseconds.
 */
final class ForeignDeviceRegistration {
  private static final long RETRY = Duration.ofSeconds(5).toNanos();

  private enum RegistrationState {
    /** No request has been answered or has timed out yet. */
    NEW,
    REGISTERED,
    REFUSED,
    UNANSWERED
  }

  private final long lifetime;
  private volatile RegistrationState state = RegistrationState.NEW;
  private boolean asked;
  private long askAt;
  private long endsAt;

  ForeignDeviceRegistration(Duration lifetime, long now) {
    this.lifetime = lifetime.toNanos();
    askAt = now;
  }

  /** Whether to send a Register-Foreign-Device now. */
  boolean due(long now) {
    if (now - askAt < 0) {
      return false;
    }
    if (asked && (state != RegistrationState.REGISTERED || now - endsAt >= 0)) {
      state = RegistrationState.UNANSWERED;
    }
    asked = true;
    askAt = now + Math.min(RETRY, lifetime / 2);
    return true;
  }

  /** Takes a BVLC-Result from the BBMD; true if the state has just changed to registered. */
  boolean result(int code, long now) {
    RegistrationState was = state;
    if (code == BvlcMessage.SUCCESS && asked) {
      asked = false;
      state = RegistrationState.REGISTERED;
      askAt = now + lifetime / 2;
      endsAt = now + lifetime;
    } else if (code == BvlcMessage.REGISTER_NAK) {
      asked = false;
      state = RegistrationState.REFUSED;
    } else if (code == BvlcMessage.DISTRIBUTE_NAK && state == RegistrationState.REGISTERED) {
      // The BBMD has restarted and lost the registration.
      state = RegistrationState.NEW;
      askAt = now;
    }
    return was != RegistrationState.REGISTERED && state == RegistrationState.REGISTERED;
  }

  /** The end of a message that begins with the BBMD's address; empty if nothing is wrong. */
  String trouble() {
    return switch (state) {
      case NEW, REGISTERED -> "";
      case REFUSED -> "refuses the registration; allow foreign devices there";
      case UNANSWERED -> "does not answer; check its address, and any firewall on the way";
    };
  }
}
