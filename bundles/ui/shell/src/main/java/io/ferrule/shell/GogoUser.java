package io.ferrule.shell;

import io.ferrule.internal.user.CurrentUser;
import java.security.PrivilegedAction;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import javax.security.auth.Subject;

/**
 * Carries a line's user to the threads that Gogo starts for it. From Java 23 on, a new thread does
 * not inherit the subject by itself.
 */
final class GogoUser {
  private static final InheritableThreadLocal<Subject> OF_LINE = new InheritableThreadLocal<>();

  private GogoUser() {}

  static <T> T runLine(Callable<T> line) throws Exception {
    CurrentUser.subject().ifPresent(OF_LINE::set);
    try {
      return line.call();
    } finally {
      OF_LINE.remove();
    }
  }

  static Optional<Subject> subject() {
    return CurrentUser.subject().or(() -> Optional.ofNullable(OF_LINE.get()));
  }

  /** Runs a command so that {@link CurrentUser} finds the line's user, in any bundle. */
  @SuppressWarnings("removal")
  static int runCommand(IntSupplier command) {
    PrivilegedAction<Integer> action = command::getAsInt;
    return subject().map(user -> Subject.doAs(user, action)).orElseGet(action::run);
  }
}
