package io.ferrule.bacnet.server.lifecycle;

import io.ferrule.api.event.Bus;
import io.ferrule.api.point.Points;
import io.ferrule.internal.state.BootId;
import io.ferrule.internal.state.HomeFolder;
import java.nio.file.Path;
import java.time.Clock;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/**
 * The services and the folder that all BACnet servers share.
 *
 * @param folder where they keep their files
 * @param runId identifies this run of the gateway; it changes with each restart
 * @param bootId identifies this boot of the computer
 */
public record ServerContext(
    Points points, Bus bus, Path folder, String runId, String bootId, Clock wallClock) {
  /** On this computer's boot and clock. */
  @SuppressWarnings("JavaTimeDefaultTimeZone") // BACnet's times are local
  public ServerContext(Points points, Bus bus, Path folder, String runId) {
    this(points, bus, folder, runId, BootId.read(), Clock.systemDefaultZone());
  }

  public static ServerContext of(BundleContext context, Points points, Bus bus) {
    Path inCache = context.getDataFile("bacnet-server").toPath();
    Path folder =
        HomeFolder.staysInCache(context::getProperty, inCache)
            ? inCache
            : HomeFolder.data(context::getProperty).resolve("bacnet-server");
    return new ServerContext(points, bus, folder, context.getProperty(Constants.FRAMEWORK_UUID));
  }
}
