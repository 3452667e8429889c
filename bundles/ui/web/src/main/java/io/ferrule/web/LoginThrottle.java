package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Limits how fast each client can try passwords. A client that must wait is not told whether its
 * password was right, and trying meanwhile does not lengthen the wait. It never blocks, because the
 * web server has few threads.
 */
final class LoginThrottle {
  static final int FREE_GUESSES = 10;
  static final int WAIT_SECONDS = 5;
  static final int MOST_CLIENTS = 256;

  private static final long WAIT = TimeUnit.SECONDS.toNanos(WAIT_SECONDS);

  /**
   * When the table of clients is full, further clients share one allowance, so that using many
   * addresses gains few extra attempts.
   */
  private static final String OVERFLOW_CLIENT = "";

  private final Map<String, ClientAttempts> clients = new HashMap<>();

  /** The answer to a login attempt. */
  enum LoginResult {
    RIGHT,
    WRONG,
    WAIT
  }

  synchronized LoginResult check(String client, String login, boolean right, long now) {
    String key = keyOf(client, now);
    if (right && !clients.containsKey(key)) {
      return LoginResult.RIGHT;
    }
    return clients
        .computeIfAbsent(key, any -> new ClientAttempts(now))
        .check(digest(login), right, now);
  }

  /** Whether a new guess would be refused, so that it need not be hashed. */
  synchronized boolean mustWait(String client, long now) {
    ClientAttempts attempts = clients.get(keyOf(client, now));
    return attempts != null && attempts.usedUp(now);
  }

  private String keyOf(String client, long now) {
    clients.values().removeIf(guesser -> now - guesser.penaltyEndsAt >= 0);
    return clients.containsKey(client) || clients.size() < MOST_CLIENTS ? client : OVERFLOW_CLIENT;
  }

  /** A wrong password is often close to the right one, so only its digest is kept. */
  static String digest(String login) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(login.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private static final class ClientAttempts {
    private final Deque<String> tried = new ArrayDeque<>();
    private long penaltyEndsAt;

    ClientAttempts(long now) {
      penaltyEndsAt = now;
    }

    boolean usedUp(long now) {
      return penaltyEndsAt - now > (FREE_GUESSES - 1) * WAIT;
    }

    LoginResult check(String login, boolean right, long now) {
      // A page or a script that goes on sending an old password is not guessing.
      boolean repeated = tried.contains(login);
      if (!repeated && usedUp(now)) {
        return LoginResult.WAIT;
      }
      if (!repeated && !right) {
        penaltyEndsAt += WAIT;
        tried.addLast(login);
        if (tried.size() > FREE_GUESSES) {
          tried.removeFirst();
        }
      }
      return right ? LoginResult.RIGHT : LoginResult.WRONG;
    }
  }
}
