package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.web.DistributionCheckComponent.OwnDistribution;
import io.ferrule.web.LoginThrottle.LoginResult;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.felix.webconsole.spi.SecurityProvider;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * HTTP Basic login for the whole web console. The launcher names this provider as required. That
 * disables the web console's default password, and makes the console unavailable whenever this
 * component is not running.
 */
@Component(
    reference = @Reference(name = "distribution", service = OwnDistribution.class),
    immediate = true,
    property = SecurityProvider.PROPERTY_ID + "=ferrule")
public final class BasicLoginComponent implements SecurityProvider {
  static final String USER = "admin";

  private static final Logger LOG = LoggerFactory.getLogger(BasicLoginComponent.class);
  private static final String BASIC = "Basic ";
  private static final long WARNING_INTERVAL = TimeUnit.MINUTES.toNanos(1);

  private final PasswordFile password;
  private final LoginThrottle throttle = new LoginThrottle();
  private long warnedAt = System.nanoTime() - WARNING_INTERVAL;

  @Activate
  public BasicLoginComponent(BundleContext context) {
    password =
        new PasswordFile(Path.of(context.getProperty("ferrule.home"), "etc", PasswordFile.NAME));
    try {
      password.prepare();
    } catch (IOException e) {
      LOG.warn(
          "Cannot create {}, or make it unreadable to other users: {}",
          password.path(),
          e.toString());
    }
    try {
      password.read();
    } catch (InvalidSettingException e) {
      LOG.warn("Nobody can log in to the console: {}", e.getMessage());
    }
  }

  @Override
  public @Nullable Object authenticate(HttpServletRequest request, HttpServletResponse response) {
    response.setHeader("X-Frame-Options", "SAMEORIGIN");
    if (!csrfCheck(request).acceptable()) {
      return refuse(response, 403, "Refused, since the request came from another site's page.");
    }
    String header = request.getHeader("Authorization");
    LoginResult verdict =
        header == null ? LoginResult.WRONG : checkLogin(header, request.getRemoteAddr());
    if (verdict == LoginResult.WAIT) {
      response.setHeader("Retry-After", String.valueOf(LoginThrottle.WAIT_SECONDS));
      return refuse(
          response,
          429,
          "Too many wrong logins. Try again in " + LoginThrottle.WAIT_SECONDS + " seconds.");
    }
    if (verdict == LoginResult.WRONG) {
      response.setHeader("WWW-Authenticate", BASIC + "realm=\"Ferrule\", charset=\"UTF-8\"");
      return refuse(response, 401, "Log in as admin. The password is in etc/console.password.");
    }
    request.setAttribute(
        "org.osgi.service.http.authentication.type", HttpServletRequest.BASIC_AUTH);
    request.setAttribute("org.osgi.service.http.authentication.remote.user", USER);
    return USER;
  }

  /** Asking for a POST's parameters would read its body before the login is checked. */
  private static CsrfCheck csrfCheck(HttpServletRequest request) {
    boolean bodiless = request.getMethod().matches("GET|HEAD");
    return new CsrfCheck(
        request.getMethod(),
        Objects.requireNonNullElse(request.getPathInfo(), ""),
        bodiless ? request.getParameterMap().keySet() : Set.of(),
        request.getHeader("Host"),
        request.getHeader("Sec-Fetch-Site"),
        request.getHeader("Origin"),
        request.getHeader("Referer"));
  }

  private LoginResult checkLogin(String header, String client) {
    String expected;
    try {
      expected = password.read();
    } catch (InvalidSettingException e) {
      warn("Nobody can log in to the console: " + e.getMessage());
      return LoginResult.WRONG;
    }
    boolean right = matches(header, expected);
    // A password this long cannot be guessed, so an attacker's attempts need not delay its owner.
    if (right && expected.length() >= PasswordFile.MADE_LENGTH) {
      return LoginResult.RIGHT;
    }
    if (!right) {
      // Do not log the user name: people type passwords into that field.
      warn("A login to the console from " + client + " had a wrong user or password");
    }
    return throttle.check(client, header, right, System.nanoTime());
  }

  private static boolean matches(String header, String password) {
    byte[] expected = Base64.getEncoder().encode((USER + ":" + password).getBytes(UTF_8));
    return header.regionMatches(true, 0, BASIC, 0, BASIC.length())
        && MessageDigest.isEqual(
            header.substring(BASIC.length()).strip().getBytes(UTF_8), expected);
  }

  private synchronized void warn(String message) {
    if (System.nanoTime() - warnedAt >= WARNING_INTERVAL) {
      warnedAt = System.nanoTime();
      LOG.warn(message);
    }
  }

  private static @Nullable Object refuse(HttpServletResponse response, int status, String why) {
    response.setStatus(status);
    response.setContentType("text/plain; charset=utf-8");
    try (var out = response.getOutputStream()) {
      out.write((why + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      LOG.debug("A client left before it was refused", e);
    }
    return null;
  }

  @Override
  public boolean authorize(Object user, String role) {
    return USER.equals(user);
  }

  @Override
  public void logout(HttpServletRequest request, HttpServletResponse response) {
    // There is no session to end. The web console itself has the browser forget the login.
  }
}
