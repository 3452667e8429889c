package io.ferrule.console.servlet;

import static java.util.Map.entry;

import io.ferrule.console.config.ChangeRoutes;
import io.ferrule.console.config.DiscoveryRoutes;
import io.ferrule.console.config.DownloadRoutes;
import io.ferrule.console.config.MetatypeForm;
import io.ferrule.console.config.TableCheck;
import io.ferrule.console.drivers.DriverRoutes;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import io.ferrule.console.points.CommandRoutes;
import io.ferrule.console.points.PointRoutes;
import io.ferrule.console.setup.MapRoutes;
import io.ferrule.console.setup.SourceRoutes;
import io.ferrule.console.setup.TrialRoutes;
import io.ferrule.console.status.GatewayHealthCheck;
import io.ferrule.console.status.GatewayVersion;
import io.ferrule.console.status.InstanceRoutes;
import io.ferrule.console.status.LogRoutes;
import io.ferrule.console.status.PrometheusMetrics;
import java.io.IOException;
import java.util.Map;
import java.util.Set;

/** Maps each path to its route. A GET changes nothing and sends nothing to a device. */
public final class RouteTable {
  /** A route that only reads. */
  interface GetRoute {
    HttpReply answer(RequestFields query) throws HttpStatusException, IOException;
  }

  /** A route that acts. {@code origin} names the user in the log. */
  interface PostRoute {
    HttpReply answer(RequestFields body, String origin)
        throws HttpStatusException, IOException, InterruptedException;
  }

  private final Map<String, GetRoute> gets;
  private final Map<String, PostRoute> posts;

  public RouteTable(GatewayServices gateway) {
    InstanceRoutes instances = new InstanceRoutes(gateway);
    PointRoutes list = new PointRoutes(gateway, System::nanoTime);
    CommandRoutes commands = new CommandRoutes(gateway);
    ChangeRoutes edits = new ChangeRoutes(gateway);
    DownloadRoutes downloads = new DownloadRoutes(gateway);
    DiscoveryRoutes searches = new DiscoveryRoutes(gateway);
    SourceRoutes sources = new SourceRoutes(gateway);
    TrialRoutes trials = new TrialRoutes(gateway);
    MapRoutes maps = new MapRoutes(gateway, trials);
    DriverRoutes drivers = new DriverRoutes(gateway);
    gets =
        Map.ofEntries(
            entry("overview.json", query -> instances.overview()),
            entry("instance.json", instances::one),
            entry("forms.json", query -> HttpReply.json(MetatypeForm.all(gateway))),
            entry("serial.json", query -> HttpReply.json(gateway.ports().serialDevices())),
            entry("sources.json", query -> sources.sources()),
            entry("points.json", list::page),
            entry("point.json", list::one),
            entry("trace.json", instances::trace),
            entry("log.json", query -> new LogRoutes(System::getProperty).tail()),
            entry("version.json", query -> HttpReply.json(GatewayVersion.current())),
            entry("history.json", query -> HttpReply.json(gateway.administration().history())),
            entry("discovery.json", searches::state),
            entry("table.json", downloads::tableText),
            entry("table.csv", downloads::table),
            entry("registers.csv", downloads::registers),
            entry("download.bin", downloads::instanceDownload),
            entry("export.zip", downloads::export),
            entry("drivers.json", query -> drivers.list()),
            entry("health.json", query -> GatewayHealthCheck.report(gateway)),
            entry("metrics.txt", query -> PrometheusMetrics.of(gateway, query.flag("values"))));
    posts =
        Map.ofEntries(
            entry("write.json", commands::write),
            entry("release.json", commands::release),
            entry("refresh.json", (body, origin) -> commands.refresh(body)),
            entry("try.json", (body, origin) -> commands.tryRead(body)),
            entry("discover.json", (body, origin) -> searches.startOrCancel(body)),
            entry("export.json", downloads::exportWithRemarks),
            entry("sheet.json", (body, origin) -> sources.sheet(body)),
            entry("trial-start.json", (body, origin) -> trials.start(body)),
            entry("trial.json", (body, origin) -> trials.act(body)),
            entry("map.json", (body, origin) -> maps.extend(body)),
            entry("update.json", drivers::update),
            entry("go-back.json", drivers::goBack),
            entry("check-table.json", (body, origin) -> new TableCheck(gateway).check(body)),
            entry("preview.json", (body, origin) -> edits.preview(body)),
            entry("apply.json", edits::apply));
  }

  static boolean takesFiles(String route) {
    return Set.of(
            "preview.json",
            "apply.json",
            "check-table.json",
            "sheet.json",
            "trial-start.json",
            "map.json",
            "update.json")
        .contains(route);
  }

  HttpReply get(String route, RequestFields query) throws HttpStatusException, IOException {
    if (route.startsWith(PageFiles.PREFIX)) {
      return PageFiles.file(route);
    }
    GetRoute get = gets.get(route);
    if (get == null) {
      throw posts.containsKey(route)
          ? wrongMethod(route, "POST")
          : HttpStatusException.missing("route", route);
    }
    return get.answer(query);
  }

  PostRoute post(String route) throws HttpStatusException {
    PostRoute post = posts.get(route);
    if (post == null) {
      throw gets.containsKey(route)
          ? wrongMethod(route, "GET")
          : HttpStatusException.missing("route", route);
    }
    return post;
  }

  private static HttpStatusException wrongMethod(String route, String method) {
    return new HttpStatusException(405, route + " takes " + method);
  }
}
