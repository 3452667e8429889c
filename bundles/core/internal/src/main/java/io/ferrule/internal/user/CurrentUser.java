package io.ferrule.internal.user;

import java.security.AccessController;
import java.security.Principal;
import java.util.Optional;
import javax.security.auth.Subject;

/**
 * The user on whose behalf a command runs. Karaf runs each command as its user's JAAS subject, and
 * so does the launcher.
 */
public final class CurrentUser {
  private CurrentUser() {}

  /** Such as {@code shell maria}. Without a login, the user is the one who started Java. */
  public static String shellOrigin() {
    return "shell " + name().orElseGet(() -> System.getProperty("user.name"));
  }

  public static Optional<String> name() {
    return subject().flatMap(CurrentUser::nameOf);
  }

  /** Karaf, JAAS and the file system each have a class of their own for a user's name. */
  public static Optional<String> nameOf(Subject subject) {
    return subject.getPrincipals().stream()
        .filter(
            principal ->
                principal instanceof java.nio.file.attribute.UserPrincipal
                    || principal.getClass().getSimpleName().equals("UserPrincipal"))
        .map(Principal::getName)
        .findFirst();
  }

  /** Java 17 has only the old way to ask, and Java 23 and later have only the new one. */
  @SuppressWarnings("removal")
  public static Optional<Subject> subject() {
    try {
      return Optional.ofNullable((Subject) Subject.class.getMethod("current").invoke(null));
    } catch (ReflectiveOperationException e) {
      return Optional.ofNullable(Subject.getSubject(AccessController.getContext()));
    }
  }
}
