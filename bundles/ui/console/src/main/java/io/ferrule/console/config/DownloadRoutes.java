package io.ferrule.console.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Download;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import io.ferrule.console.points.LivePoint;
import io.ferrule.console.points.NaturalOrder;
import io.ferrule.internal.text.TextEncoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes that download tables, register lists and exports. */
public final class DownloadRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(DownloadRoutes.class);
  private static final List<String> REGISTER_COLUMNS =
      List.of("address", "point", "type", "access", "unit", "min", "max", "states", "description");

  private final GatewayServices gateway;

  public DownloadRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  record TableContent(String name, String text) {}

  record EncodedExport(String fileName, String base64, List<String> remarks) {}

  public HttpReply tableText(RequestFields query) throws HttpStatusException {
    String name = query.text("name");
    return HttpReply.json(new TableContent(name, TextEncoding.decode(bytesOf(name))));
  }

  /**
   * Sends a table as it is on disk, unless a cell must be escaped so that it is not run as a
   * formula.
   */
  public HttpReply table(RequestFields query) throws HttpStatusException {
    String name = query.text("name");
    byte[] bytes = bytesOf(name);
    String text = TextEncoding.decode(bytes);
    String escaped = SpreadsheetCsv.escapeFormulasIn(text);
    byte[] sent =
        escaped.equals(text) ? bytes : (SpreadsheetCsv.BYTE_ORDER_MARK + escaped).getBytes(UTF_8);
    return HttpReply.file("text/csv", name, out -> out.write(sent));
  }

  private byte[] bytesOf(String table) throws HttpStatusException {
    try {
      return gateway.administration().table(table);
    } catch (IOException e) {
      throw new HttpStatusException(404, String.valueOf(e.getMessage()));
    }
  }

  /** A server's register list as CSV, for the engineer who sets up its master. */
  public HttpReply registers(RequestFields query) throws HttpStatusException {
    InstanceInfo server = gateway.instance(query);
    Points points = gateway.points();
    List<List<String>> rows = new ArrayList<>();
    gateway.served(server).stream()
        .sorted(Comparator.comparing(ServedPoint::address, NaturalOrder::compare))
        .forEach(served -> rows.add(register(served, points.info(served.point()))));
    byte[] sheet =
        (SpreadsheetCsv.BYTE_ORDER_MARK + SpreadsheetCsv.format(REGISTER_COLUMNS, rows))
            .getBytes(UTF_8);
    return HttpReply.file(HttpReply.CSV, server.name() + "-registers.csv", out -> out.write(sheet));
  }

  private static List<String> register(ServedPoint served, Optional<PointInfo> info) {
    List<String> states = info.map(PointInfo::states).orElse(List.of());
    return List.of(
        served.address(),
        served.point(),
        served.encoding(),
        (served.access().readable() ? "r" : "") + (served.access().writable() ? "w" : ""),
        info.map(PointInfo::unit).orElse(""),
        info.map(PointInfo::min).flatMap(LivePoint::limit).orElse(""),
        info.map(PointInfo::max).flatMap(LivePoint::limit).orElse(""),
        IntStream.range(0, states.size())
            .mapToObj(i -> (i + 1) + ": " + states.get(i))
            .collect(Collectors.joining(" | ")),
        info.map(PointInfo::description).orElse(""));
  }

  public HttpReply instanceDownload(RequestFields query) throws HttpStatusException {
    InstanceInfo instance = gateway.instance(query);
    String id = query.text("id");
    Download file =
        gateway.kind(instance.pid()).stream()
            .flatMap(kind -> kind.downloads(instance.name()).stream())
            .filter(download -> download.id().equals(id))
            .findFirst()
            .orElseThrow(() -> HttpStatusException.missing("download", id));
    return HttpReply.file(file.mediaType(), file.fileName(), file.body());
  }

  public HttpReply export(RequestFields query) throws HttpStatusException {
    Export export = createExport(query.only("role", "name"), false);
    return HttpReply.file("application/zip", export.fileName(), out -> out.write(export.bytes()));
  }

  /** A POST, so that no link can have a browser fetch passwords. */
  public HttpReply exportWithRemarks(RequestFields body, String origin) throws HttpStatusException {
    boolean passwords = body.only("role", "name", "passwords").flag("passwords");
    Export export = createExport(body, passwords);
    if (passwords) {
      LOG.info("{} was exported with its passwords, by {}", export.fileName(), origin);
    }
    String base64 = Base64.getEncoder().encodeToString(export.bytes());
    return HttpReply.json(new EncodedExport(export.fileName(), base64, export.remarks()));
  }

  private Export createExport(RequestFields fields, boolean passwords) throws HttpStatusException {
    Scope scope =
        fields.has("role") || fields.has("name")
            ? Scope.of(fields.choice("role", Kind.Role.class), fields.text("name"))
            : Scope.GATEWAY;
    try {
      return gateway.administration().export(scope, passwords);
    } catch (IOException e) {
      throw new HttpStatusException(422, String.valueOf(e.getMessage()));
    }
  }
}
