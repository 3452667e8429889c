package io.ferrule.config.command;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Change.Mode;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Action;
import io.ferrule.api.admin.Preview.Collision;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.admin.Revision;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.config.support.MessageText;
import io.ferrule.internal.user.CurrentUser;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The gateway's side of the launcher's export, import, history and restore commands. The launcher
 * reads and writes the user's file, because the gateway may have no permission to. So exports are
 * passed in Base64.
 */
final class BackupCommands {
  private static final int MOST_DETAILS = 20;

  private final Administration administration;

  BackupCommands(Administration administration) {
    this.administration = administration;
  }

  /**
   * Takes {@code GATEWAY|PORT|DEVICE|SERVER NAME WITH_PASSWORDS}; prints a file name, then the
   * file.
   */
  int export(PrintWriter out, PrintWriter err, List<String> args) throws IOException {
    require(args.size() == 3 && args.get(0).matches("GATEWAY|PORT|DEVICE|SERVER"));
    Scope scope =
        args.get(0).equals("GATEWAY")
            ? Scope.GATEWAY
            : Scope.of(Role.valueOf(args.get(0)), args.get(1));
    Export export = administration.export(scope, Boolean.parseBoolean(args.get(2)));
    export.remarks().forEach(err::println);
    out.println(export.fileName());
    out.println(Base64.getEncoder().encodeToString(export.bytes()));
    return 0;
  }

  /** Takes {@code MODE DRY_RUN FILE [KEY=VALUE]...}. */
  int importZip(PrintWriter out, PrintWriter err, List<String> args) throws IOException {
    require(args.size() >= 3);
    Map<String, String> keys = new HashMap<>();
    for (String pair : args.subList(3, args.size())) {
      int equals = pair.indexOf('=');
      require(equals > 0);
      keys.put(pair.substring(0, equals).strip(), pair.substring(equals + 1));
    }
    Change change;
    try {
      change =
          new Change.Import(
              Base64.getDecoder().decode(args.get(2)), Mode.valueOf(args.get(0)), keys);
    } catch (IllegalArgumentException e) {
      throw misuse();
    }
    return make(
        change,
        Boolean.parseBoolean(args.get(1)),
        "import, " + CurrentUser.shellOrigin(),
        out,
        err);
  }

  /** Takes {@code NUMBER DRY_RUN}. */
  int restore(PrintWriter out, PrintWriter err, List<String> args) throws IOException {
    require(args.size() == 2 && args.get(0).matches("-?[0-9]{1,18}"));
    Change change = new Change.Restore(Long.parseLong(args.get(0)));
    return make(
        change,
        Boolean.parseBoolean(args.get(1)),
        "restore of " + args.get(0) + ", " + CurrentUser.shellOrigin(),
        out,
        err);
  }

  int history(PrintWriter out, PrintWriter err, List<String> args) throws IOException {
    require(args.isEmpty());
    DateTimeFormatter local =
        DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT)
            .withZone(ZoneId.systemDefault());
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("NUMBER", "TIME", "BY", "CHANGE"));
    for (Revision each : administration.history()) {
      table.add(
          List.of(
              String.valueOf(each.number()),
              local.format(each.time()),
              each.origin(),
              each.summary()));
    }
    if (table.size() == 1) {
      err.println("The configuration history is empty.");
    } else {
      MessageText.columns(table).forEach(out::println);
    }
    return 0;
  }

  private int make(Change change, boolean dry, String origin, PrintWriter out, PrintWriter err) {
    Preview preview =
        dry
            ? administration.preview(List.of(change))
            : administration.apply(List.of(change), "", origin);
    for (Difference difference : preview.differences()) {
      out.println(MessageText.lower(difference.action().name()) + " " + difference.subject());
      // For something added or removed, its name is enough, except in a dry run.
      List<String> details =
          dry || difference.action() == Action.CHANGE ? difference.details() : List.of();
      int most = dry ? details.size() : Math.min(details.size(), MOST_DETAILS);
      details.subList(0, most).forEach(detail -> out.println("  " + detail));
      if (most < details.size()) {
        out.println("  ...");
      }
    }
    out.flush();
    for (Collision collision : preview.collisions()) {
      err.printf(
          "%s collision: %s: %s%n",
          MessageText.lower(collision.over().name()), collision.subject(), collision.message());
    }
    preview.problems().forEach(err::println);
    if (!preview.acceptable()) {
      if (!preview.differences().isEmpty()) {
        err.println("Refused; nothing was changed.");
      }
      return 1;
    }
    err.flush();
    String done = dry ? "Nothing was changed, since this is a dry run." : "Done.";
    out.println(
        preview.differences().isEmpty() ? "The gateway has this configuration already." : done);
    return 0;
  }

  private static void require(boolean understood) throws IOException {
    if (!understood) {
      throw misuse();
    }
  }

  private static IOException misuse() {
    return new IOException("the gateway does not understand this request; use its own bin/ferrule");
  }
}
