package io.ferrule.bacnet.server.ip;

import java.time.Duration;

/** A foreign device's standing with its BBMD. Time is passed in, in nanoseconds. */
final class ForeignDeviceRegistration {
  private static final long RETRY = Duration.ofSeconds(5).toNanos();

  private enum RegistrationState {
    /** Has asked at most once, and is not yet worried. */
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

  /** Takes a result from the BBMD; true if the others can be reached only from now on. */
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
      // The BBMD has restarted and forgotten us.
      state = RegistrationState.NEW;
      askAt = now;
    }
    return was != RegistrationState.REGISTERED && state == RegistrationState.REGISTERED;
  }

  /** What is wrong, to follow the BBMD's address; else empty. */
  String trouble() {
    return switch (state) {
      case NEW, REGISTERED -> "";
      case REFUSED -> "refuses the registration; allow foreign devices there";
      case UNANSWERED -> "does not answer; check its address, and any firewall on the way";
    };
  }
}
