package io.ferrule.console.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ferrule.console.http.HttpStatusException;
import io.ferrule.internal.user.CurrentUser;
import io.ferrule.internal.user.UserRole;
import java.util.Base64;
import java.util.Objects;
import javax.security.auth.Subject;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The user who sent a request. The web console has checked the login already.
 *
 * @param managed whether the user is one of Ferrule's own, and not one of a host's
 * @param restriction why a host's user may only look, or empty
 */
public record ConsoleUser(String name, UserRole role, boolean managed, String restriction) {
  private static final String KARAF_SUBJECT = "karaf.subject.runas";
  private static final String FELIX_USER = "org.apache.felix.webconsole.user";
  private static final String FELIX_PASSWORD = "admin";
  private static final String BASIC = "Basic ";
  private static final String SET_A_PASSWORD =
      ", so Ferrule refuses writes and changes. Set a user name and a password of your own under"
          + " OSGi > Configuration > Apache Felix OSGi Management Console";

  public static ConsoleUser of(HttpServletRequest request) {
    String name = Objects.requireNonNullElse(request.getRemoteUser(), "user");
    if (request.getAttribute(UserRole.REQUEST_ATTRIBUTE) instanceof String role) {
      return new ConsoleUser(name, UserRole.parse(role).orElse(UserRole.VIEWER), true, "");
    }
    if (request.getAttribute(KARAF_SUBJECT) instanceof Subject subject) {
      return new ConsoleUser(
          CurrentUser.nameOf(subject).orElse(name), UserRole.ofKaraf(subject), false, "");
    }
    if (request.getRemoteUser() == null && request.getAttribute(FELIX_USER) == null) {
      return restricted(name, "This web console has no login");
    }
    // Felix's own login has one user and no session, so each request has that user's password.
    if (FELIX_PASSWORD.equals(password(request.getHeader("Authorization")))) {
      return restricted(name, "This web console still has Felix's stock password");
    }
    return new ConsoleUser(name, UserRole.ADMIN, false, "");
  }

  private static ConsoleUser restricted(String name, String cause) {
    return new ConsoleUser(name, UserRole.VIEWER, false, cause + SET_A_PASSWORD);
  }

  private static String password(@Nullable String header) {
    if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return "";
    }
    // As lenient as Felix's own decoder, which skips what is not base 64.
    String letters = header.substring(BASIC.length()).replaceAll("[^A-Za-z0-9+/]", "");
    try {
      String login = new String(Base64.getDecoder().decode(letters), ISO_8859_1);
      return login.substring(login.indexOf(':') + 1);
    } catch (IllegalArgumentException e) {
      return FELIX_PASSWORD;
    }
  }

  public void require(UserRole least) throws HttpStatusException {
    if (!role.includes(least)) {
      throw new HttpStatusException(
          403, restriction.isEmpty() ? role.refusal(name, least) : restriction);
    }
  }
}
