package io.ferrule.bacnet.server.lifecycle;

import io.ferrule.api.event.Bus;
import io.ferrule.api.point.Points;
import java.nio.file.Path;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/**
 * The services and the folder that all BACnet servers share.
 *
 * @param folder where they keep their files
 * @param runId identifies this run of the gateway; it changes with each restart
 */
public record ServerContext(Points points, Bus bus, Path folder, String runId) {
  public static ServerContext of(BundleContext context, Points points, Bus bus) {
    String home = context.getProperty("ferrule.home");
    String karafData = context.getProperty("karaf.data");
    Path data;
    if (home != null) {
      data = Path.of(home, "data");
    } else if (karafData != null) {
      data = Path.of(karafData, "ferrule");
    } else {
      data = context.getDataFile("").toPath();
    }
    return new ServerContext(
        points, bus, data.resolve("bacnet-server"), context.getProperty(Constants.FRAMEWORK_UUID));
  }
}
