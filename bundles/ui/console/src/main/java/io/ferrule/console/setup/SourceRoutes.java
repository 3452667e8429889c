package io.ferrule.console.setup;

import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.table.TableSources;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The routes that give a new device its table. */
public final class SourceRoutes {
  private final GatewayServices gateway;

  public SourceRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  /**
   * What the running bundles offer.
   *
   * @param discovers the PIDs of the drivers that can list a device's points
   * @param scans the PIDs of those that can find devices on a port
   */
  record PointSources(
      boolean converts,
      List<TableSources.Template> templates,
      List<String> discovers,
      List<String> scans) {}

  public HttpReply sources() throws HttpStatusException {
    List<String> pids =
        gateway.administration().overview().kinds().stream().map(KindInfo::pid).toList();
    return HttpReply.json(
        new PointSources(
            gateway.tableSources().isPresent(),
            gateway.tableSources().map(TableSources::templates).orElse(List.of()),
            pids.stream().filter(pid -> gateway.discovery(pid).isPresent()).toList(),
            pids.stream().filter(pid -> gateway.addressScan(pid).isPresent()).toList()));
  }

  public HttpReply sheet(RequestFields body) throws HttpStatusException {
    body.only("base64", "answers");
    TableSources sources =
        gateway
            .tableSources()
            .orElseThrow(
                () -> new HttpStatusException(503, "the bundle io.ferrule.convert is not running"));
    byte[] file;
    try {
      file = Base64.getDecoder().decode(body.text("base64"));
    } catch (IllegalArgumentException e) {
      throw HttpStatusException.bad("base64: expected the file in base 64, on one line");
    }
    Set<String> answers = body.text("answers", "").lines().collect(Collectors.toSet());
    return HttpReply.json(
        new SheetQuestions(options -> sources.convert(file, options), answers).ask());
  }
}
