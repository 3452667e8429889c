package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.user.UserRole;
import io.ferrule.web.DistributionCheckComponent.OwnDistribution;
import io.ferrule.web.LoginThrottle.LoginResult;
import io.ferrule.web.PasswordCheck.CheckedLogin;
import io.ferrule.web.UserRoutes.RequestUser;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.felix.webconsole.spi.SecurityProvider;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * HTTP Basic login and roles for the whole web console. The launcher names this provider as
 * required. That disables the web console's default password, and makes the console unavailable
 * whenever this component is not running.
 */
@Component(
    reference = @Reference(name = "distribution", service = OwnDistribution.class),
    immediate = true,
    property = SecurityProvider.PROPERTY_ID + "=ferrule")
public final class BasicLoginComponent implements SecurityProvider {
  private static final Logger LOG = LoggerFactory.getLogger(BasicLoginComponent.class);
  private static final String BASIC = "Basic ";
  private static final long WARNING_INTERVAL = TimeUnit.MINUTES.toNanos(1);

  private static final CheckedLogin NO_LOGIN = new CheckedLogin(LoginResult.WRONG, UserRole.VIEWER);

  private final PasswordCheck passwords;
  private final ServiceRegistration<Servlet> usersPlugin;
  private long warnedAt = System.nanoTime() - WARNING_INTERVAL;

  @Activate
  public BasicLoginComponent(BundleContext context) {
    PasswordFile password =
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
      LOG.warn("admin cannot log in to the console: {}", e.getMessage());
    }
    UserStore store = new UserStore(password, LOG::warn);
    passwords = new PasswordCheck(store, PasswordHash::matches, System::nanoTime);
    usersPlugin =
        context.registerService(
            Servlet.class,
            new UsersServlet(new UserRoutes(store, passwords)),
            FrameworkUtil.asDictionary(
                Map.of(
                    "felix.webconsole.label",
                    UsersServlet.LABEL,
                    "felix.webconsole.title",
                    "Ferrule users")));
  }

  @Deactivate
  void stop() {
    usersPlugin.unregister();
  }

  @Override
  public @Nullable Object authenticate(HttpServletRequest request, HttpServletResponse response) {
    response.setHeader("X-Frame-Options", "SAMEORIGIN");
    if (!csrfCheck(request).acceptable()) {
      return refuse(response, 403, "Refused, since the request came from another site's page.");
    }
    String[] login = decode(request.getHeader("Authorization"));
    CheckedLogin checked =
        login.length == 2 ? checkLogin(login[0], login[1], request.getRemoteAddr()) : NO_LOGIN;
    if (checked.result() == LoginResult.WAIT) {
      response.setHeader("Retry-After", String.valueOf(LoginThrottle.WAIT_SECONDS));
      return refuse(
          response,
          429,
          "Too many wrong logins. Try again in " + LoginThrottle.WAIT_SECONDS + " seconds.");
    }
    if (checked.result() == LoginResult.WRONG) {
      response.setHeader("WWW-Authenticate", BASIC + "realm=\"Ferrule\", charset=\"UTF-8\"");
      return refuse(
          response,
          401,
          "Log in. The first user is admin, whose password is in etc/console.password.");
    }
    return admit(
        new RequestUser(login[0], checked.role(), request.getRemoteAddr()), request, response);
  }

  private static @Nullable Object admit(
      RequestUser user, HttpServletRequest request, HttpServletResponse response) {
    String path = FelixPages.path(request);
    UserRole least = FelixPages.leastRole(request.getMethod(), path);
    if (!user.role().includes(least)) {
      return refuse(response, 403, "Refused: " + user.role().refusal(user.name(), least) + ".");
    }
    if (FelixPages.isLogged(request.getMethod(), path)) {
      LOG.info("Felix's pages: {} by {}", FelixPages.describe(request), user.origin());
    }
    request.setAttribute(
        "org.osgi.service.http.authentication.type", HttpServletRequest.BASIC_AUTH);
    request.setAttribute("org.osgi.service.http.authentication.remote.user", user.name());
    request.setAttribute(UserRole.REQUEST_ATTRIBUTE, user.role().word());
    request.setAttribute(UsersServlet.USER, user);
    return user;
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

  /** The name and the password, or fewer parts if the header does not have them. */
  private static String[] decode(@Nullable String header) {
    if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return new String[0];
    }
    try {
      byte[] login = Base64.getDecoder().decode(header.substring(BASIC.length()).strip());
      return new String(login, UTF_8).split(":", 2);
    } catch (IllegalArgumentException e) {
      return new String[0];
    }
  }

  private CheckedLogin checkLogin(String name, String password, String client) {
    try {
      CheckedLogin checked = passwords.check(name, password, client);
      if (checked.result() == LoginResult.WRONG) {
        // Do not log the user name: people type passwords into that field.
        warn("A login to the console from " + client + " had a wrong user or password");
      }
      return checked;
    } catch (InvalidSettingException e) {
      warn("A login to the console failed: " + e.getMessage());
      return NO_LOGIN;
    }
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
    return user instanceof RequestUser known && known.role() == UserRole.ADMIN;
  }

  @Override
  public void logout(HttpServletRequest request, HttpServletResponse response) {
    // There is no session to end. The web console itself has the browser forget the login.
  }
}
