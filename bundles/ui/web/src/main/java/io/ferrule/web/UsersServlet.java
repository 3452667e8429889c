package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import com.google.gson.reflect.TypeToken;
import io.ferrule.web.UserRoutes.RequestUser;
import io.ferrule.web.UserRoutes.RouteAnswer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * The web console plugin that passes HTTP requests to {@link UserRoutes}. It is not in the console
 * bundle, so that this bundle imports nothing of Ferrule's, and no update of those restarts the web
 * server.
 */
final class UsersServlet extends HttpServlet {
  static final String LABEL = "ferrule-users";

  /** The request attribute that holds the {@link RequestUser}. */
  static final String USER = RequestUser.class.getName();

  private static final long serialVersionUID = 1L;
  private static final int MOST_BYTES = 4 << 10;
  private static final TypeToken<Map<String, String>> FIELDS = new TypeToken<>() {};

  private final transient UserRoutes routes;

  UsersServlet(UserRoutes routes) {
    this.routes = routes;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String path = FelixPages.path(request);
    if (request.getMethod().equals("GET") && !path.endsWith(".json")) {
      response
          .getWriter()
          .write("<p><a href=\"" + RootRedirectComponent.CONSOLE + "#/users\">Users</a></p>");
      return;
    }
    RouteAnswer answer = answer(request, path.replaceFirst("^/" + LABEL + "/", ""));
    response.setStatus(answer.status());
    response.setContentType("application/json; charset=utf-8");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cache-Control", "no-store");
    response.getOutputStream().write(new Gson().toJson(answer.body()).getBytes(UTF_8));
  }

  private RouteAnswer answer(HttpServletRequest request, String file) throws IOException {
    if (!(request.getAttribute(USER) instanceof RequestUser user)) {
      return RouteAnswer.error(403, "this login is not one of Ferrule's");
    }
    String route = request.getMethod() + " " + file;
    if (!request.getMethod().equals("POST")) {
      return routes.answer(route, Map.of(), user);
    }
    String type = Objects.requireNonNullElse(request.getContentType(), "");
    if (!type.toLowerCase(Locale.ROOT).matches("application/json\\s*(;.*)?")) {
      return RouteAnswer.error(415, "expected Content-Type: application/json");
    }
    byte[] body = request.getInputStream().readNBytes(MOST_BYTES + 1);
    if (body.length > MOST_BYTES) {
      return RouteAnswer.error(413, "the request is larger than " + (MOST_BYTES >> 10) + " KiB");
    }
    try {
      Map<String, String> fields = new Gson().fromJson(new String(body, UTF_8), FIELDS);
      return routes.answer(route, Objects.requireNonNullElse(fields, Map.of()), user);
    } catch (JsonParseException e) {
      return RouteAnswer.error(400, "expected a JSON object whose values are texts");
    }
  }
}
