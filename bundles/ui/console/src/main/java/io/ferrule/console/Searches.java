package io.ferrule.console;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Discoveries under way, and the last few results, so that a page can be left and come back. */
final class Searches {
  private static final int MOST_RESULTS = 4;

  private final Gateway gateway;
  private final Map<String, Discovery.Search> running = new HashMap<>();

  /** Without their searches, which would keep an updated driver's old classes alive. */
  private final Map<String, State> results = new LinkedHashMap<>();

  Searches(Gateway gateway) {
    this.gateway = gateway;
  }

  /** How far a search is. */
  enum Stage {
    NONE,
    RUNNING,
    DONE
  }

  /**
   * A search as the page sees it.
   *
   * @param table the rows as the text of a device's table
   */
  record State(
      Stage stage,
      String progress,
      List<String> columns,
      List<List<String>> rows,
      String table,
      List<String> notes,
      String failure) {

    static State unfinished(Stage stage, String progress) {
      return new State(stage, progress, List.of(), List.of(), "", List.of(), "");
    }
  }

  Reply state(Fields query) throws Refusal {
    return Reply.json(stateOf(gateway.instance(query).name()));
  }

  Reply steer(Fields body) throws Refusal {
    InstanceInfo instance = gateway.instance(body.only("pid", "name", "cancel"));
    String device = instance.name();
    if (body.flag("cancel")) {
      Discovery.Search search = searchOf(device);
      if (search != null) {
        search.cancel();
      }
    } else {
      Discovery.Search search =
          gateway
              .discovery(instance.pid())
              .orElseThrow(() -> Refusal.bad(device + " cannot be asked for its points"))
              .discover(device);
      started(device, search);
      search.result().thenAccept(found -> ended(device, search, found));
    }
    return Reply.json(stateOf(device));
  }

  private State stateOf(String device) {
    Discovery.Search search = searchOf(device);
    return search == null ? resultOf(device) : State.unfinished(Stage.RUNNING, search.progress());
  }

  private synchronized Discovery.@Nullable Search searchOf(String device) {
    return running.get(device);
  }

  private synchronized State resultOf(String device) {
    return results.getOrDefault(device, State.unfinished(Stage.NONE, ""));
  }

  private synchronized void started(String device, Discovery.Search search) {
    running.put(device, search);
    results.remove(device);
  }

  private synchronized void ended(String device, Discovery.Search search, Discovered found) {
    if (running.remove(device, search)) {
      String table = Csv.sheet(found.columns(), found.rows());
      results.put(
          device,
          new State(
              Stage.DONE,
              "",
              found.columns(),
              found.rows(),
              table,
              found.notes(),
              found.failure()));
      if (results.size() > MOST_RESULTS) {
        results.remove(results.keySet().iterator().next());
      }
    }
  }
}
