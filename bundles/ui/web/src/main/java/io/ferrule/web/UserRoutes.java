package io.ferrule.web;

import io.ferrule.internal.user.UserRole;
import io.ferrule.web.LoginThrottle.LoginResult;
import io.ferrule.web.UserStore.StoredUser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lists and changes users. Every user can change their own password; the rest is for admins. */
final class UserRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(UserRoutes.class);

  /** The user who sent a request, and from where. */
  record RequestUser(String name, UserRole role, String address) {
    String origin() {
      return "console " + name + "@" + address;
    }
  }

  /** An HTTP status, and what to send as JSON. */
  record RouteAnswer(int status, Map<String, ?> body) {
    static RouteAnswer error(int status, String message) {
      return new RouteAnswer(status, Map.of("error", message));
    }
  }

  private final UserStore store;
  private final PasswordCheck passwords;

  UserRoutes(UserStore store, PasswordCheck passwords) {
    this.store = store;
    this.passwords = passwords;
  }

  /**
   * Answers one request.
   *
   * @param route the method and the file name, such as {@code GET list.json}
   */
  RouteAnswer answer(String route, Map<String, String> fields, RequestUser user) {
    if (!route.equals("POST password.json") && user.role() != UserRole.ADMIN) {
      return RouteAnswer.error(403, user.role().refusal(user.name(), UserRole.ADMIN));
    }
    try {
      return switch (route) {
        case "GET list.json" -> list();
        case "POST add.json" -> add(fields, user);
        case "POST edit.json" -> edit(fields, user);
        case "POST delete.json" -> delete(fields, user);
        case "POST password.json" -> changeOwnPassword(fields, user);
        default -> RouteAnswer.error(404, "there is no route called \"" + route + "\"");
      };
    } catch (InvalidSettingException e) {
      return RouteAnswer.error(422, String.valueOf(e.getMessage()));
    }
  }

  private RouteAnswer list() throws InvalidSettingException {
    List<Map<String, String>> users = new ArrayList<>();
    users.add(Map.of("name", UserStore.ADMIN, "role", UserRole.ADMIN.word()));
    for (StoredUser each : store.users().values()) {
      users.add(Map.of("name", each.name(), "role", each.role().word()));
    }
    return new RouteAnswer(200, Map.of("users", users));
  }

  private RouteAnswer add(Map<String, String> fields, RequestUser by)
      throws InvalidSettingException {
    only(fields, "name", "role", "password");
    String name = text(fields, "name");
    UserRole role = role(fields);
    store.add(new StoredUser(name, role, UserStore.hashNew(text(fields, "password"))));
    return done(name, "added with the role " + role.word(), by);
  }

  /** One thing at a time, so that a refusal means that nothing was changed. */
  private RouteAnswer edit(Map<String, String> fields, RequestUser by)
      throws InvalidSettingException {
    only(fields, "name", "role", "password");
    String name = text(fields, "name");
    if (fields.containsKey("role") == fields.containsKey("password")) {
      throw new InvalidSettingException("expected either role or password");
    }
    if (fields.containsKey("role")) {
      UserRole role = role(fields);
      store.setRole(name, role);
      return done(name, "role set to " + role.word(), by);
    }
    store.setPassword(name, UserStore.hashNew(text(fields, "password")));
    return done(name, "password set", by);
  }

  private RouteAnswer delete(Map<String, String> fields, RequestUser by)
      throws InvalidSettingException {
    only(fields, "name");
    String name = text(fields, "name");
    store.delete(name);
    return done(name, "deleted", by);
  }

  /** Asks for the current password, because a browser that was left open sends the login itself. */
  private RouteAnswer changeOwnPassword(Map<String, String> fields, RequestUser by)
      throws InvalidSettingException {
    only(fields, "current", "password");
    LoginResult result = passwords.check(by.name(), text(fields, "current"), by.address()).result();
    if (result == LoginResult.WAIT) {
      return RouteAnswer.error(429, "too many wrong passwords; try again in a few seconds");
    }
    if (result == LoginResult.WRONG) {
      throw new InvalidSettingException("the current password is wrong; nothing was changed");
    }
    store.setPassword(by.name(), UserStore.hashNew(text(fields, "password")));
    return done(by.name(), "password changed", by);
  }

  private static RouteAnswer done(String name, String what, RequestUser by) {
    LOG.info("user {}: {} by {}", name, what, by.origin());
    return new RouteAnswer(200, Map.of("name", name));
  }

  private static UserRole role(Map<String, String> fields) throws InvalidSettingException {
    return UserRole.parse(text(fields, "role"))
        .orElseThrow(() -> new InvalidSettingException("role: expected viewer, operator or admin"));
  }

  private static String text(Map<String, String> fields, String name)
      throws InvalidSettingException {
    String value = fields.get(name);
    if (value == null) {
      throw new InvalidSettingException(name + ": expected a text");
    }
    return value;
  }

  private static void only(Map<String, String> fields, String... names)
      throws InvalidSettingException {
    Set<String> unknown = new TreeSet<>(fields.keySet());
    List.of(names).forEach(unknown::remove);
    if (!unknown.isEmpty()) {
      throw new InvalidSettingException(
          String.join(", ", unknown) + ": not known; expected " + String.join(", ", names));
    }
  }
}
