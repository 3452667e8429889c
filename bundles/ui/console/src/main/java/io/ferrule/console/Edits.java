package io.ferrule.console;

import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.config.Problem;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Previews and applies changes of the configuration. */
final class Edits {
  private final Gateway gateway;

  Edits(Gateway gateway) {
    this.gateway = gateway;
  }

  /** The values of a change's field {@code do}. */
  enum Verb {
    ADD,
    EDIT,
    DELETE,
    SAVE_TABLE,
    DELETE_TABLE,
    IMPORT,
    RESTORE
  }

  record Verdict(
      boolean acceptable,
      List<Preview.Difference> differences,
      List<Preview.Collision> collisions,
      List<Problem> problems,
      String basis) {

    static Reply of(Preview it) {
      return Reply.json(
          new Verdict(
              it.acceptable(), it.differences(), it.collisions(), it.problems(), it.basis()));
    }
  }

  Reply preview(Fields body) throws Refusal {
    return Verdict.of(gateway.administration().preview(changes(body)));
  }

  Reply apply(Fields body, String origin) throws Refusal {
    Preview result = gateway.administration().apply(changes(body), body.text("basis", ""), origin);
    return Verdict.of(result).withStatus(result.acceptable() ? 200 : 422);
  }

  private static List<Change> changes(Fields body) throws Refusal {
    List<Change> changes = new ArrayList<>();
    for (Fields step : body.only("changes", "basis").list("changes")) {
      changes.add(change(step));
    }
    return changes;
  }

  private static Change change(Fields it) throws Refusal {
    it.only("do", "pid", "name", "keys", "text", "base64", "mode", "revision");
    return switch (it.choice("do", Verb.class)) {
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

  private static byte[] bytes(Fields step) throws Refusal {
    if (step.has("text")) {
      return step.text("text").getBytes(StandardCharsets.UTF_8);
    }
    try {
      return Base64.getDecoder().decode(step.text("base64"));
    } catch (IllegalArgumentException e) {
      throw Refusal.bad("base64: expected the file in base 64, on one line");
    }
  }
}
