package io.ferrule.console.setup;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import io.ferrule.internal.text.TextEncoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The route that makes a server's table for some points, or extends the one that it has. */
public final class MapRoutes {
  private static final String MODBUS_SLAVE = "io.ferrule.modbus.slave";
  private static final String BACNET_SERVER = "io.ferrule.bacnet.server";
  private static final String NEW_TABLE = "point,address,type,description\n";

  private final GatewayServices gateway;
  private final TrialRoutes trials;

  public MapRoutes(GatewayServices gateway, TrialRoutes trials) {
    this.gateway = gateway;
    this.trials = trials;
  }

  /** The whole table, and the rows that are new in it. */
  record ExtendedMap(String text, List<ServerMap.MapRow> rows) {}

  public HttpReply extend(RequestFields body) throws HttpStatusException {
    body.only("pid", "name", "device", "trial", "points");
    String pid = body.text("pid");
    if (!pid.equals(MODBUS_SLAVE) && !pid.equals(BACNET_SERVER)) {
      throw HttpStatusException.bad("pid: expected " + MODBUS_SLAVE + " or " + BACNET_SERVER);
    }
    String table = NEW_TABLE;
    List<ServedPoint> served = List.of();
    int base = 0;
    if (body.has("name")) {
      InstanceInfo server = gateway.instance(body);
      table = tableOf(server);
      served = server.served();
      base = "1".equals(server.keys().get("base")) ? 1 : 0;
    }
    String device = body.text("device");
    Set<String> present = served.stream().map(ServedPoint::point).collect(Collectors.toSet());
    List<PointInfo> points =
        picked(body, device).stream()
            .filter(point -> point.access().readable())
            .filter(point -> !present.contains(device + "/" + point.name()))
            .toList();
    List<ServerMap.MapRow> rows =
        pid.equals(MODBUS_SLAVE)
            ? ServerMap.modbus(device, points, served, base)
            : ServerMap.bacnet(device, points);
    return HttpReply.json(new ExtendedMap(TableAppender.append(table, rows), rows));
  }

  /** The addresses in use are those of the running table, so it must be the saved one. */
  private String tableOf(InstanceInfo server) throws HttpStatusException {
    String name = server.keys().get("table");
    if (name == null) {
      throw HttpStatusException.bad(server.name() + " has no table to add to");
    }
    if (server.standing() != InstanceInfo.Standing.RUNNING) {
      throw HttpStatusException.bad(
          "the configuration of " + server.name() + " is refused; fix that before you add points");
    }
    try {
      return TextEncoding.decode(gateway.administration().table(name));
    } catch (IOException e) {
      throw new HttpStatusException(404, String.valueOf(e.getMessage()));
    }
  }

  private List<PointInfo> picked(RequestFields body, String device) throws HttpStatusException {
    List<PointInfo> all =
        body.has("trial") ? trials.pointsOf(body.text("trial")) : gateway.points().pointsOf(device);
    if (!body.has("points")) {
      return all;
    }
    Set<String> wanted = new LinkedHashSet<>(body.text("points").lines().toList());
    List<PointInfo> picked = new ArrayList<>();
    for (PointInfo point : all) {
      if (wanted.remove(point.name())) {
        picked.add(point);
      }
    }
    if (!wanted.isEmpty()) {
      throw HttpStatusException.missing("point", device + "/" + wanted.iterator().next());
    }
    return picked;
  }
}
