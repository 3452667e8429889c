package io.ferrule.web;

import io.ferrule.internal.user.UserRole;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Roles and logging for the web console's other pages, which have neither. Some of them show
 * passwords or act on a GET, so all that is not listed here is for admins.
 */
final class FelixPages {
  /** These check the role for each of their routes, and log what is changed. */
  private static final Pattern OWN = Pattern.compile("/(ferrule|ferrule-users)(/.*)?");

  /** For each of its scripts and images, the web console gives only {@code /res} as the path. */
  private static final Pattern HARMLESS =
      Pattern.compile("/?|/logout|/bundles(/[0-9]+)?(\\.json)?|/res");

  private static final int LONGEST_DESCRIPTION = 300;

  private FelixPages() {}

  /** What follows {@code /system/console}, decoded. The web console picks the page by this. */
  static String path(HttpServletRequest request) {
    return Objects.requireNonNullElse(request.getPathInfo(), "");
  }

  static UserRole leastRole(String method, String path) {
    boolean open = isOwn(path) || (onlyReads(method) && HARMLESS.matcher(path).matches());
    return open ? UserRole.VIEWER : UserRole.ADMIN;
  }

  static boolean isLogged(String method, String path) {
    return !isOwn(path) && !onlyReads(method);
  }

  private static boolean isOwn(String path) {
    return OWN.matcher(path).matches() && !path.contains("..");
  }

  private static boolean onlyReads(String method) {
    return method.equals("GET") || method.equals("HEAD");
  }

  /**
   * Such as {@code POST /bundles install cm4.jar}, and never a setting's value. It reads the body,
   * which the web server keeps for the page.
   */
  static String describe(HttpServletRequest request) {
    List<String> words = new ArrayList<>(List.of(request.getMethod(), path(request)));
    try {
      if (Objects.requireNonNullElse(request.getContentType(), "").startsWith("multipart/")) {
        request.getParts().stream()
            .map(Part::getSubmittedFileName)
            .filter(Objects::nonNull)
            .forEach(file -> words.add("upload " + file));
      } else {
        Stream.ofNullable(request.getParameter("action")).forEach(words::add);
        Stream.of("apply", "delete", "unbind")
            .filter(flag -> request.getParameter(flag) != null)
            .forEach(words::add);
      }
    } catch (IOException | ServletException | RuntimeException e) {
      words.add("(its content cannot be read)");
    }
    String text = String.join(" ", words).replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    return text.substring(0, Math.min(text.length(), LONGEST_DESCRIPTION));
  }
}
