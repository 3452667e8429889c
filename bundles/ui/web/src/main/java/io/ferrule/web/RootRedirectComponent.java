package io.ferrule.web;

import io.ferrule.web.DistributionCheckComponent.OwnDistribution;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Redirects requests for {@code /} to the console. */
@Component(
    reference = @Reference(name = "distribution", service = OwnDistribution.class),
    service = Servlet.class,
    property = "osgi.http.whiteboard.servlet.pattern=/")
public final class RootRedirectComponent extends HttpServlet {
  static final String CONSOLE = "/system/console/ferrule";

  private static final long serialVersionUID = 1L;

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (request.getRequestURI().equals("/")) {
      response.sendRedirect(CONSOLE);
    } else {
      response.setStatus(HttpServletResponse.SC_NOT_FOUND);
    }
  }
}
