package io.ferrule.config.run;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.api.point.Points;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the point database which devices are disabled, also each time that it has restarted. */
public final class PointDatabaseTracker extends ServiceTracker<Points, Points> {
  private static final Logger LOG = LoggerFactory.getLogger(PointDatabaseTracker.class);

  private final KindSupervisor supervisor;

  public PointDatabaseTracker(BundleContext context, KindSupervisor supervisor) {
    super(context, Points.class, null);
    this.supervisor = supervisor;
  }

  // Getting the service activates it, so it listens by the time the message is sent.
  @Override
  public @Nullable Points addingService(ServiceReference<Points> reference) {
    Points points = super.addingService(reference);
    supervisor.reportDisabledTo(this::send);
    return points;
  }

  private void send(DisabledDevices devices) {
    try {
      ServiceReference<Bus> reference = context.getServiceReference(Bus.class);
      Bus bus = reference == null ? null : context.getService(reference);
      if (bus != null) {
        try {
          bus.send(devices);
        } finally {
          context.ungetService(reference);
        }
      }
    } catch (IllegalStateException stopping) {
      LOG.debug("the disabled devices were not sent, because a bundle is stopping", stopping);
    }
  }
}
