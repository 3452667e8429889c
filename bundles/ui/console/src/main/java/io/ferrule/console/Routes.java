package io.ferrule.console;

import static java.util.Map.entry;

import java.io.IOException;
import java.util.Map;

/** Every route. A GET changes nothing and sends nothing to the field. */
final class Routes {
  /** Shows something. */
  interface Get {
    Reply answer(Fields query) throws Refusal, IOException;
  }

  /** Does something, for whoever {@code origin} names in the log. */
  interface Post {
    Reply answer(Fields body, String origin) throws Refusal, IOException, InterruptedException;
  }

  private final Map<String, Get> gets;
  private final Map<String, Post> posts;

  Routes(Gateway gateway) {
    Instances instances = new Instances(gateway);
    PointList list = new PointList(gateway, System::nanoTime);
    Commands commands = new Commands(gateway);
    Edits edits = new Edits(gateway);
    Downloads downloads = new Downloads(gateway);
    Searches searches = new Searches(gateway);
    gets =
        Map.ofEntries(
            entry("overview.json", query -> instances.overview()),
            entry("instance.json", instances::one),
            entry("forms.json", query -> Reply.json(Form.all(gateway))),
            entry("serial.json", query -> Reply.json(gateway.ports().serialDevices())),
            entry("points.json", list::page),
            entry("point.json", list::one),
            entry("trace.json", instances::trace),
            entry("history.json", query -> Reply.json(gateway.administration().history())),
            entry("discovery.json", searches::state),
            entry("table.json", downloads::tableText),
            entry("table.csv", downloads::table),
            entry("registers.csv", downloads::registers),
            entry("download.bin", downloads::offered),
            entry("export.zip", downloads::export),
            entry("health.json", query -> Check.report(gateway)),
            entry("metrics.txt", query -> Metrics.of(gateway, query.flag("values"))));
    posts =
        Map.of(
            "write.json",
            commands::write,
            "release.json",
            commands::release,
            "refresh.json",
            (body, origin) -> commands.refresh(body),
            "try.json",
            (body, origin) -> commands.tryRead(body),
            "discover.json",
            (body, origin) -> searches.steer(body),
            "export.json",
            downloads::exportWithRemarks,
            "preview.json",
            (body, origin) -> edits.preview(body),
            "apply.json",
            edits::apply);
  }

  static boolean takesFiles(String route) {
    return route.equals("preview.json") || route.equals("apply.json");
  }

  Reply get(String route, Fields query) throws Refusal, IOException {
    if (route.startsWith(Pages.PREFIX)) {
      return Pages.file(route);
    }
    Get get = gets.get(route);
    if (get == null) {
      throw posts.containsKey(route) ? wrongMethod(route, "POST") : Refusal.missing("route", route);
    }
    return get.answer(query);
  }

  Post post(String route) throws Refusal {
    Post post = posts.get(route);
    if (post == null) {
      throw gets.containsKey(route) ? wrongMethod(route, "GET") : Refusal.missing("route", route);
    }
    return post;
  }

  private static Refusal wrongMethod(String route, String method) {
    return new Refusal(405, route + " takes " + method);
  }
}
