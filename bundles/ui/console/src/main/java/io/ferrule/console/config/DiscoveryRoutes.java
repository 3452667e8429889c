package io.ferrule.console.config;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The routes that start, cancel and show a discovery. The last few results are kept, so that the
 * user can leave the page and come back.
 */
public final class DiscoveryRoutes {
  private static final int MAX_RESULTS = 4;

  private final GatewayServices gateway;
  private final Map<String, Discovery.Search> running = new HashMap<>();

  /** Only the results: a finished search would keep an updated driver's old classes loaded. */
  private final Map<String, DiscoveryState> results = new LinkedHashMap<>();

  public DiscoveryRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  /** How far a search is. */
  enum DiscoveryStage {
    NONE,
    RUNNING,
    DONE
  }

  /**
   * A search as the page sees it.
   *
   * @param table the rows as the text of a device's table
   */
  record DiscoveryState(
      DiscoveryStage stage,
      String progress,
      List<String> columns,
      List<List<String>> rows,
      String table,
      List<String> notes,
      String failure) {

    static DiscoveryState unfinished(DiscoveryStage stage, String progress) {
      return new DiscoveryState(stage, progress, List.of(), List.of(), "", List.of(), "");
    }
  }

  public HttpReply state(RequestFields query) throws HttpStatusException {
    return HttpReply.json(stateOf(gateway.instance(query).name()));
  }

  public HttpReply startOrCancel(RequestFields body) throws HttpStatusException {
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
              .orElseThrow(
                  () ->
                      HttpStatusException.bad(device + " does not support discovery of its points"))
              .discover(device);
      started(device, search);
      search.result().thenAccept(found -> ended(device, search, found));
    }
    return HttpReply.json(stateOf(device));
  }

  private DiscoveryState stateOf(String device) {
    Discovery.Search search = searchOf(device);
    return search == null
        ? resultOf(device)
        : DiscoveryState.unfinished(DiscoveryStage.RUNNING, search.progress());
  }

  private synchronized Discovery.@Nullable Search searchOf(String device) {
    return running.get(device);
  }

  private synchronized DiscoveryState resultOf(String device) {
    return results.getOrDefault(device, DiscoveryState.unfinished(DiscoveryStage.NONE, ""));
  }

  private synchronized void started(String device, Discovery.Search search) {
    running.put(device, search);
    results.remove(device);
  }

  private synchronized void ended(String device, Discovery.Search search, Discovered found) {
    if (running.remove(device, search)) {
      String table = SpreadsheetCsv.format(found.columns(), found.rows());
      results.put(
          device,
          new DiscoveryState(
              DiscoveryStage.DONE,
              "",
              found.columns(),
              found.rows(),
              table,
              found.notes(),
              found.failure()));
      if (results.size() > MAX_RESULTS) {
        results.remove(results.keySet().iterator().next());
      }
    }
  }
}
