package io.ferrule.internal.user;

import java.security.Principal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.security.auth.Subject;

/** What a user may do. Each role includes those before it. */
public enum UserRole {
  /** Sees values and settings. */
  VIEWER,
  /** Also writes points. */
  OPERATOR,
  /** Also changes the configuration, the bundles and the users. */
  ADMIN;

  /** The attribute in which the distribution's login passes a role's word to the console. */
  public static final String REQUEST_ATTRIBUTE = "io.ferrule.role";

  private static final String KARAF_ROLE = "org.apache.karaf.jaas.boot.principal.RolePrincipal";

  public static Optional<UserRole> parse(String word) {
    return Arrays.stream(values()).filter(role -> role.word().equals(word)).findFirst();
  }

  /** The same mapping as the command ACL in the kar. */
  public static UserRole ofKaraf(Subject subject) {
    List<String> roles =
        subject.getPrincipals().stream()
            .filter(principal -> principal.getClass().getName().equals(KARAF_ROLE))
            .map(Principal::getName)
            .toList();
    if (roles.contains("admin")) {
      return ADMIN;
    }
    return roles.contains("operator") || roles.contains("manager") ? OPERATOR : VIEWER;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean includes(UserRole other) {
    return compareTo(other) >= 0;
  }

  /** The message for a user of this role who asked for more. */
  public String refusal(String user, UserRole needed) {
    return "this needs the role %s, and %s has the role %s".formatted(needed.word(), user, word());
  }
}
