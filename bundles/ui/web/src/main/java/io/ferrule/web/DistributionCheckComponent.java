package io.ferrule.web;

import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets this bundle's other components start only in Ferrule's own distribution. Any other framework
 * has its own listener and login, which they would take over.
 */
@Component(service = {})
public final class DistributionCheckComponent {
  private static final Logger LOG = LoggerFactory.getLogger(DistributionCheckComponent.class);

  /** The service that the other components wait for. It is unregistered with the bundle. */
  public static final class OwnDistribution {}

  @Activate
  public DistributionCheckComponent(BundleContext context) {
    // The launcher of every release sets both.
    if ("ferrule".equals(context.getProperty("felix.webconsole.security.providers"))
        && context.getProperty("ferrule.home") != null) {
      context.registerService(OwnDistribution.class, new OwnDistribution(), null);
    } else {
      LOG.info(
          "The bundle io.ferrule.web does nothing here, and you can remove it. This framework"
              + " keeps its own web address and login");
    }
  }
}
