package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.user.UserRole;
import io.ferrule.web.LoginThrottle.LoginResult;
import io.ferrule.web.UserStore.StoredUser;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.BiPredicate;
import java.util.function.LongSupplier;

/**
 * Checks a name and password. HTTP Basic sends them with every request, and a hash is slow, so each
 * answer is remembered: a page or Prometheus costs one hash, even with an old password.
 */
final class PasswordCheck {
  /** Half of the web server's threads, so that users who are logged in still get answers. */
  private static final int MOST_WAITING = 4;

  private static final int MOST_REMEMBERED = 256;

  /** The role is that of the user only if the result is {@code RIGHT}. */
  record CheckedLogin(LoginResult result, UserRole role) {}

  private final UserStore store;
  private final BiPredicate<PasswordHash, String> slowMatch;
  private final LongSupplier nanoTime;
  private final LoginThrottle throttle = new LoginThrottle();
  private final Semaphore waiting = new Semaphore(MOST_WAITING);
  private final Object oneHashAtATime = new Object();
  private final String secret = UUID.randomUUID().toString();

  /** Apart from each other, so that guesses cannot push out the right logins. */
  private final Map<String, Boolean> rightLogins = new LinkedHashMap<>();

  private final Map<String, Boolean> wrongLogins = new LinkedHashMap<>();

  PasswordCheck(
      UserStore store, BiPredicate<PasswordHash, String> slowMatch, LongSupplier nanoTime) {
    this.store = store;
    this.slowMatch = slowMatch;
    this.nanoTime = nanoTime;
  }

  CheckedLogin check(String name, String password, String client) throws InvalidSettingException {
    String login = name + ":" + password;
    if (name.equals(UserStore.ADMIN)) {
      String stored = store.adminPassword();
      Optional<Boolean> right =
          stored.startsWith(PasswordHash.PREFIX)
              ? matches(
                  PasswordHash.parse(stored).orElse(PasswordHash.NOBODY), name, password, client)
              : Optional.of(
                  MessageDigest.isEqual(password.getBytes(UTF_8), stored.getBytes(UTF_8)));
      return new CheckedLogin(throttled(right, login, password, client), UserRole.ADMIN);
    }
    Optional<StoredUser> user = Optional.ofNullable(store.users().get(name));
    PasswordHash hash = user.map(StoredUser::hash).orElse(PasswordHash.NOBODY);
    return new CheckedLogin(
        throttled(matches(hash, name, password, client), login, password, client),
        user.map(StoredUser::role).orElse(UserRole.VIEWER));
  }

  private LoginResult throttled(
      Optional<Boolean> right, String login, String password, String client) {
    if (right.isEmpty()) {
      return LoginResult.WAIT;
    }
    // A password this long cannot be guessed, so an attacker's attempts need not delay its owner.
    if (right.get() && password.length() >= PasswordFile.MADE_LENGTH) {
      return LoginResult.RIGHT;
    }
    return throttle.check(client, login, right.get(), nanoTime.getAsLong());
  }

  /** Empty if the client must wait. */
  private Optional<Boolean> matches(
      PasswordHash hash, String name, String password, String client) {
    String key = LoginThrottle.digest(String.join("\n", secret, hash.text(), name, password));
    Optional<Boolean> known = remembered(key);
    if (known.isPresent()
        || throttle.mustWait(client, nanoTime.getAsLong())
        || !waiting.tryAcquire()) {
      return known;
    }
    try {
      synchronized (oneHashAtATime) {
        boolean right = remembered(key).orElseGet(() -> slowMatch.test(hash, password));
        remember(right ? rightLogins : wrongLogins, key, right);
        return Optional.of(right);
      }
    } finally {
      waiting.release();
    }
  }

  private synchronized Optional<Boolean> remembered(String key) {
    return Optional.ofNullable(rightLogins.getOrDefault(key, wrongLogins.get(key)));
  }

  private synchronized void remember(Map<String, Boolean> logins, String key, boolean right) {
    logins.put(key, right);
    if (logins.size() > MOST_REMEMBERED) {
      logins.remove(logins.keySet().iterator().next());
    }
  }
}
