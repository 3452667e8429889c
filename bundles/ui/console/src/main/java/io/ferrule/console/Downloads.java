package io.ferrule.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Download;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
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

/** Tables, sheets and exports, to take away. */
final class Downloads {
  private static final Logger LOG = LoggerFactory.getLogger(Downloads.class);
  private static final List<String> REGISTER_COLUMNS =
      List.of("address", "point", "type", "access", "unit", "min", "max", "states", "description");

  private final Gateway gateway;

  Downloads(Gateway gateway) {
    this.gateway = gateway;
  }

  record Text(String name, String text) {}

  record Packed(String fileName, String base64, List<String> remarks) {}

  Reply tableText(Fields query) throws Refusal {
    String name = query.text("name");
    return Reply.json(new Text(name, TextEncoding.decode(bytesOf(name))));
  }

  /** Byte for byte as it is on disk, unless a cell has to be guarded. */
  Reply table(Fields query) throws Refusal {
    String name = query.text("name");
    byte[] bytes = bytesOf(name);
    String text = TextEncoding.decode(bytes);
    String guarded = Csv.guardTable(text);
    byte[] sent = guarded.equals(text) ? bytes : (Csv.MARK + guarded).getBytes(UTF_8);
    return Reply.file("text/csv", name, out -> out.write(sent));
  }

  private byte[] bytesOf(String table) throws Refusal {
    try {
      return gateway.administration().table(table);
    } catch (IOException e) {
      throw new Refusal(404, String.valueOf(e.getMessage()));
    }
  }

  /** What a server offers, with all that its master's engineer needs to know of each point. */
  Reply registers(Fields query) throws Refusal {
    InstanceInfo server = gateway.instance(query);
    Points points = gateway.points();
    List<List<String>> rows = new ArrayList<>();
    server.served().stream()
        .sorted(Comparator.comparing(ServedPoint::address, NaturalOrder::compare))
        .forEach(served -> rows.add(register(served, points.info(served.point()))));
    byte[] sheet = (Csv.MARK + Csv.sheet(REGISTER_COLUMNS, rows)).getBytes(UTF_8);
    return Reply.file(Reply.CSV, server.name() + "-registers.csv", out -> out.write(sheet));
  }

  private static List<String> register(ServedPoint served, Optional<PointInfo> info) {
    List<String> states = info.map(PointInfo::states).orElse(List.of());
    return List.of(
        served.address(),
        served.point(),
        served.encoding(),
        (served.access().readable() ? "r" : "") + (served.access().writable() ? "w" : ""),
        info.map(PointInfo::unit).orElse(""),
        info.map(PointInfo::min).flatMap(Live::limit).orElse(""),
        info.map(PointInfo::max).flatMap(Live::limit).orElse(""),
        IntStream.range(0, states.size())
            .mapToObj(i -> (i + 1) + ": " + states.get(i))
            .collect(Collectors.joining(" | ")),
        info.map(PointInfo::description).orElse(""));
  }

  Reply offered(Fields query) throws Refusal {
    InstanceInfo instance = gateway.instance(query);
    String id = query.text("id");
    Download file =
        gateway.kind(instance.pid()).stream()
            .flatMap(kind -> kind.downloads(instance.name()).stream())
            .filter(download -> download.id().equals(id))
            .findFirst()
            .orElseThrow(() -> Refusal.missing("download", id));
    return Reply.file(file.mediaType(), file.fileName(), file.body());
  }

  Reply export(Fields query) throws Refusal {
    Export export = pack(query.only("role", "name"), false);
    return Reply.file("application/zip", export.fileName(), out -> out.write(export.bytes()));
  }

  /** A POST, so that no link can have a browser fetch passwords. */
  Reply exportWithRemarks(Fields body, String origin) throws Refusal {
    boolean passwords = body.only("role", "name", "passwords").flag("passwords");
    Export export = pack(body, passwords);
    if (passwords) {
      LOG.info("{} was exported with its passwords, by {}", export.fileName(), origin);
    }
    String base64 = Base64.getEncoder().encodeToString(export.bytes());
    return Reply.json(new Packed(export.fileName(), base64, export.remarks()));
  }

  private Export pack(Fields fields, boolean passwords) throws Refusal {
    Scope scope =
        fields.has("role") || fields.has("name")
            ? Scope.of(fields.choice("role", Kind.Role.class), fields.text("name"))
            : Scope.GATEWAY;
    try {
      return gateway.administration().export(scope, passwords);
    } catch (IOException e) {
      throw new Refusal(422, String.valueOf(e.getMessage()));
    }
  }
}
