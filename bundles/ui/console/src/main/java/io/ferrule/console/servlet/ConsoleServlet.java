package io.ferrule.console.servlet;

import io.ferrule.api.admin.Administration;
import io.ferrule.console.access.ConsoleUser;
import io.ferrule.console.access.RouteRoles;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.JsonCodec;
import io.ferrule.console.http.RequestFields;
import io.ferrule.internal.update.BundleUpdates;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The web console plugin, which passes HTTP requests to {@link RouteTable}. The web console wraps
 * its own page around any path whose last part has no dot, so every route has a file extension.
 */
public final class ConsoleServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(ConsoleServlet.class);

  private static final String LABEL = "/ferrule";
  private static final int SMALL_BODY = 64 << 10;

  /** The largest import, in base 64, and the fields around it. */
  private static final int LARGE_BODY = Administration.MAX_IMPORT / 3 * 4 + SMALL_BODY;

  private static final int JAR_BODY = BundleUpdates.MAX_BYTES / 3 * 4 + SMALL_BODY;

  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " object-src 'none'; require-trusted-types-for 'script'";

  private final transient RouteTable routes;

  /** Large bodies are taken one at a time, which bounds their memory. */
  private final Semaphore uploads = new Semaphore(1);

  public ConsoleServlet(RouteTable routes) {
    this.routes = routes;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cache-Control", "no-store");
    String path = Objects.requireNonNullElse(request.getPathInfo(), "");
    String route = path.startsWith(LABEL + "/") ? path.substring(LABEL.length() + 1) : "";
    boolean get = request.getMethod().equals("GET");
    if (get && isFramed(request.getRequestURI())) {
      page(request, response);
      return;
    }
    HttpReply reply;
    try {
      ConsoleUser user = ConsoleUser.of(request);
      reply = get ? get(route, request, user) : post(route, request, user);
    } catch (HttpStatusException refusal) {
      reply = refusal.reply();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the web server is stopping");
    } catch (RuntimeException e) {
      LOG.error("The console could not answer {}", route, e);
      reply =
          new HttpStatusException(500, "the gateway could not answer; its log says why").reply();
    }
    send(reply, response);
  }

  private static boolean isFramed(String uri) {
    return uri.endsWith(".html") || uri.indexOf('.', uri.lastIndexOf('/')) < 0;
  }

  /**
   * Replaces the web console's page, whose inline scripts would break the Content-Security-Policy.
   */
  private static void page(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String root = String.valueOf(request.getAttribute("felix.webconsole.pluginRoot"));
    response.resetBuffer();
    try (PrintWriter out = response.getWriter()) {
      out.write(PageFiles.index(root));
    }
  }

  private HttpReply get(String route, HttpServletRequest request, ConsoleUser user)
      throws HttpStatusException, IOException {
    user.require(RouteRoles.toGet(route));
    return route.equals("user.json")
        ? HttpReply.json(user)
        : routes.get(route, RequestFields.of(request.getParameterMap()));
  }

  private HttpReply post(String route, HttpServletRequest request, ConsoleUser user)
      throws HttpStatusException, IOException, InterruptedException {
    if (!request.getMethod().equals("POST")) {
      throw new HttpStatusException(405, "expected GET or POST");
    }
    requireSameOrigin(request);
    RouteTable.PostRoute post = routes.post(route);
    user.require(RouteRoles.toPost(route));
    String origin = "console " + user.name() + "@" + request.getRemoteAddr();
    if (!RouteTable.takesFiles(route)) {
      return post.answer(body(request, SMALL_BODY), origin);
    }
    if (!uploads.tryAcquire(30, TimeUnit.SECONDS)) {
      throw new HttpStatusException(503, "another change is under way; try again");
    }
    try {
      return post.answer(
          body(request, route.equals("update.json") ? JAR_BODY : LARGE_BODY), origin);
    } finally {
      uploads.release();
    }
  }

  /**
   * Guards against cross-site request forgery. A browser sends JSON to another site only if that
   * site allows it by CORS, which this servlet never does.
   */
  private static void requireSameOrigin(HttpServletRequest request) throws HttpStatusException {
    String site = request.getHeader("Sec-Fetch-Site");
    String origin = request.getHeader("Origin");
    boolean own =
        site == null
            ? origin == null || origin.endsWith("://" + request.getHeader("Host"))
            : site.equals("same-origin");
    if (!own) {
      throw new HttpStatusException(
          403, "refused, since the request came from another site's page");
    }
    String type = Objects.requireNonNullElse(request.getContentType(), "");
    if (!type.toLowerCase(Locale.ROOT).matches("application/json\\s*(;.*)?")) {
      throw new HttpStatusException(415, "expected Content-Type: application/json");
    }
  }

  private static RequestFields body(HttpServletRequest request, int most)
      throws HttpStatusException, IOException {
    if (request.getContentLengthLong() <= most) {
      byte[] bytes = request.getInputStream().readNBytes(most + 1);
      if (bytes.length <= most) {
        return new RequestFields(JsonCodec.read(bytes));
      }
    }
    throw new HttpStatusException(413, "the request is larger than " + (most >> 10) + " KiB");
  }

  private static void send(HttpReply reply, HttpServletResponse response) throws IOException {
    response.setStatus(reply.status());
    response.setContentType(reply.mediaType());
    if (!reply.fileName().isEmpty()) {
      response.setHeader(
          "Content-Disposition",
          "attachment; filename=\"%s\"; filename*=UTF-8''%s"
              .formatted(
                  reply.fileName().replaceAll("[^\\w.-]", "_"),
                  URLEncoder.encode(reply.fileName(), StandardCharsets.UTF_8).replace("+", "%20")));
    }
    reply.body().writeTo(response.getOutputStream());
  }
}
