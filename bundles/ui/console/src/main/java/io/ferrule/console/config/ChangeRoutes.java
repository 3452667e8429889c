package io.ferrule.console.config;

import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.config.Problem;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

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
    Preview result = gateway.administration().apply(changes(body), body.text("basis", ""), origin);
    return PreviewResult.of(result).withStatus(result.acceptable() ? 200 : 422);
  }

  private static List<Change> changes(RequestFields body) throws HttpStatusException {
    List<Change> changes = new ArrayList<>();
    for (RequestFields step : body.only("changes", "basis").list("changes")) {
      changes.add(change(step));
    }
    return changes;
  }

  private static Change change(RequestFields it) throws HttpStatusException {
    it.only("do", "pid", "name", "keys", "text", "base64", "mode", "revision");
    return switch (it.choice("do", ChangeType.class)) {
      case ADD -> new Change.Add(it.text("pid"), it.text("name"), it.keys("keys"));
      case EDIT -> new Change.Edit(it.text("pid"), it.text("name"), it.keys("keys"));
      case DELETE -> new Change.Delete(it.text("pid"), it.text("name"));
      case SAVE_TABLE -> new Change.SaveTable(it.text("name"), bytes(it));
      case DELETE_TABLE -> new Change.DeleteTable(it.text("name"));
      case IMPORT ->
          new Change.Import(bytes(it), it.choice("mode", Change.Mode.class), it.keys("keys"));
      case RESTORE -> new Change.Restore(it.number("revision", 0, Long.MAX_VALUE));
    };
  }

  private static byte[] bytes(RequestFields step) throws HttpStatusException {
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
