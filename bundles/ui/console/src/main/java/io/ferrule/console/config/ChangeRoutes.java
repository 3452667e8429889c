package io.ferrule.console.config;

import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Problem;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The routes that preview and apply configuration changes. */
public final class ChangeRoutes {
  private final GatewayServices gateway;

  public ChangeRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  /** The values of a change's field {@code do}. */
  enum ChangeType {
    ADD,
    EDIT,
    COPY,
    DELETE,
    SAVE_TABLE,
    DELETE_TABLE,
    IMPORT,
    RESTORE
  }

  record PreviewResult(
      boolean acceptable,
      List<Preview.Difference> differences,
      List<Preview.Collision> collisions,
      List<Problem> problems,
      String basis) {

    static HttpReply of(Preview it) {
      return HttpReply.json(
          new PreviewResult(
              it.acceptable(), it.differences(), it.collisions(), it.problems(), it.basis()));
    }
  }

  public HttpReply preview(RequestFields body) throws HttpStatusException {
    return PreviewResult.of(gateway.administration().preview(changes(body)));
  }

  public HttpReply apply(RequestFields body, String origin) throws HttpStatusException {
    List<Change> changes = changes(body);
    String by =
        changes.stream()
                .map(ChangeRoutes::prefix)
                .filter(it -> !it.isEmpty())
                .findFirst()
                .orElse("")
            + origin;
    Preview result = gateway.administration().apply(changes, body.text("basis", ""), by);
    return PreviewResult.of(result).withStatus(result.acceptable() ? 200 : 422);
  }

  /** The log and the history name an import or a restore, as they do for the command line. */
  private static String prefix(Change change) {
    if (change instanceof Change.Restore restore) {
      return "restore of " + restore.revision() + ", ";
    }
    return change instanceof Change.Import ? "import, " : "";
  }

  private List<Change> changes(RequestFields body) throws HttpStatusException {
    List<Change> changes = new ArrayList<>();
    for (RequestFields step : body.only("changes", "basis").list("changes")) {
      changes.add(change(step));
    }
    return changes;
  }

  private Change change(RequestFields it) throws HttpStatusException {
    it.only("do", "pid", "name", "keys", "text", "base64", "mode", "revision");
    return switch (it.choice("do", ChangeType.class)) {
      case ADD -> new Change.Add(it.text("pid"), it.text("name"), it.keys("keys"));
      case EDIT -> new Change.Edit(it.text("pid"), it.text("name"), it.keys("keys"));
      case COPY -> copy(it);
      case DELETE -> new Change.Delete(it.text("pid"), it.text("name"));
      case SAVE_TABLE -> new Change.SaveTable(it.text("name"), bytes(it));
      case DELETE_TABLE -> new Change.DeleteTable(it.text("name"));
      case IMPORT ->
          new Change.Import(bytes(it), it.choice("mode", Change.Mode.class), it.keys("keys"));
      case RESTORE -> new Change.Restore(it.number("revision", 0, Long.MAX_VALUE));
    };
  }

  /** Goes through an export, so that comments and passwords are copied and stay in the gateway. */
  private Change copy(RequestFields step) throws HttpStatusException {
    InstanceInfo source = gateway.instance(step);
    Map<String, String> keys = step.keys("keys");
    if (!source.role().equals(Optional.of(Kind.Role.DEVICE))) {
      throw HttpStatusException.bad("only a device can be copied");
    }
    String name = keys.getOrDefault("name", "").strip();
    if (name.isEmpty()
        || gateway.administration().overview().instances().stream()
            .anyMatch(other -> other.role().equals(source.role()) && other.name().equals(name))) {
      throw HttpStatusException.bad("name: expected a name that no other device has");
    }
    if (source.standing() != InstanceInfo.Standing.RUNNING) {
      throw new HttpStatusException(
          422, "the settings of " + source.name() + " are refused; fix them first");
    }
    try {
      Export export =
          gateway.administration().export(Scope.of(Kind.Role.DEVICE, source.name()), true);
      return new Change.Import(export.bytes(), Change.Mode.ADD, keys);
    } catch (IOException e) {
      throw new HttpStatusException(422, String.valueOf(e.getMessage()));
    }
  }

  static byte[] bytes(RequestFields step) throws HttpStatusException {
    if (step.has("text")) {
      return step.text("text").getBytes(StandardCharsets.UTF_8);
    }
    try {
      return Base64.getDecoder().decode(step.text("base64"));
    } catch (IllegalArgumentException e) {
      throw HttpStatusException.bad("base64: expected the file in base 64, on one line");
    }
  }
}
