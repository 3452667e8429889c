package io.ferrule.web;

import io.ferrule.web.DistributionCheckComponent.OwnDistribution;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.ConfigurationException;
import org.osgi.service.cm.ManagedServiceFactory;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a web server on the configured address. Jetty's factory is called directly, because Config
 * Admin would store the result, and at the next start open an address that may be unwanted by then.
 */
@Component(
    reference = @Reference(name = "distribution", service = OwnDistribution.class),
    configurationPid = WebServerComponent.PID,
    service = {})
public final class WebServerComponent {
  static final String PID = "io.ferrule.console";

  private static final Logger LOG = LoggerFactory.getLogger(WebServerComponent.class);

  private final BundleContext context;
  private final ManagedServiceFactory jetty;
  private final Path etc;
  private final Path file;
  private Optional<WebEndpoint> open = Optional.empty();

  @Activate
  public WebServerComponent(
      BundleContext context,
      @Reference(target = "(service.pid=org.apache.felix.http)") ManagedServiceFactory jetty,
      Map<String, Object> keys) {
    this.context = context;
    this.jetty = jetty;
    etc = Path.of(context.getProperty("ferrule.home"), "etc");
    file = etc.resolve(PID + ".cfg");
    configure(keys);
  }

  /**
   * If the new settings cannot be used, the console stays at its old address, so that a mistake
   * locks nobody out.
   */
  @Modified
  synchronized void configure(Map<String, Object> keys) {
    Optional<WebEndpoint> before = open;
    try {
      Optional<WebEndpoint> wanted = WebEndpoint.of(keys, etc);
      if (!wanted.equals(before) || wanted.isEmpty()) {
        move(wanted);
      }
    } catch (InvalidSettingException e) {
      LOG.warn(
          "The console is {}: {}. See {}",
          before.map(it -> "still at " + it.url()).orElse("not available"),
          e.getMessage(),
          file);
      if (!open.equals(before)) {
        try {
          move(before);
        } catch (InvalidSettingException again) {
          LOG.warn("The console is not available: {}", again.getMessage());
        }
      }
    }
  }

  private void move(Optional<WebEndpoint> wanted) throws InvalidSettingException {
    close();
    if (wanted.isEmpty()) {
      LOG.info("The console is off, as {} says", file);
      return;
    }
    WebEndpoint endpoint = wanted.get();
    listen(endpoint);
    open = wanted;
    LOG.info(
        "The console is at {} for user {}, whose password is in {}",
        endpoint.url(),
        UserStore.ADMIN,
        etc.resolve(PasswordFile.NAME));
    if (endpoint.tls().isEmpty() && !endpoint.host().isLoopbackAddress()) {
      LOG.warn("The console's password crosses the network unencrypted; set tls.keystore");
    }
  }

  /** Jetty only logs a failure to listen, so the address is tested first. */
  private void listen(WebEndpoint endpoint) throws InvalidSettingException {
    try {
      new ServerSocket(endpoint.port(), 1, endpoint.host()).close();
      jetty.updated(PID, FrameworkUtil.asDictionary(endpoint.forJetty()));
      String ours = "(org.apache.felix.http.name=" + PID + ")";
      if (context.getAllServiceReferences(null, ours) == null) {
        throw new IOException("the web server did not start");
      }
    } catch (IOException | ConfigurationException | InvalidSyntaxException e) {
      jetty.deleted(PID);
      throw new InvalidSettingException(
          "cannot listen on %s (%s); set address to a free address and port"
              .formatted(endpoint.address(), e.getMessage()));
    }
  }

  @Deactivate
  synchronized void close() {
    jetty.deleted(PID);
    open = Optional.empty();
  }
}
