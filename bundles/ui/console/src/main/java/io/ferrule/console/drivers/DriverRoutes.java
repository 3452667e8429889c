package io.ferrule.console.drivers;

import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import io.ferrule.internal.update.BundleUpdates;
import io.ferrule.internal.update.BundleUpdates.BundleProblem;
import io.ferrule.internal.update.BundleUpdates.InstalledBundle;
import io.ferrule.internal.update.BundleUpdates.UpdateOutcome;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** Passes requests to the updater, which makes all the checks. */
public final class DriverRoutes {
  private static final int MAX_NAME = 255;

  private final GatewayServices gateway;

  public DriverRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  record DriverList(
      List<InstalledBundle> bundles, List<BundleProblem> problems, Optional<UpdateOutcome> last) {}

  public HttpReply list() throws HttpStatusException {
    BundleUpdates updates = gateway.updates();
    return HttpReply.json(
        new DriverList(updates.bundles(), updates.problems(), updates.lastOutcome()));
  }

  public HttpReply update(RequestFields body, String origin)
      throws HttpStatusException, InterruptedException {
    body.only("file", "base64");
    byte[] jar;
    try {
      jar = Base64.getDecoder().decode(body.text("base64"));
    } catch (IllegalArgumentException e) {
      throw HttpStatusException.bad("base64: expected the jar in base 64, on one line");
    }
    String file = body.has("file") ? shortText(body, "file") : "the upload";
    return reply(gateway.updates().update(file, jar, origin));
  }

  public HttpReply goBack(RequestFields body, String origin)
      throws HttpStatusException, InterruptedException {
    body.only("name", "version");
    String version = body.has("version") ? shortText(body, "version") : "";
    return reply(gateway.updates().goBack(shortText(body, "name"), version, origin));
  }

  private static String shortText(RequestFields body, String field) throws HttpStatusException {
    String text = body.text(field);
    if (text.length() > MAX_NAME) {
      throw HttpStatusException.bad(field + ": expected at most " + MAX_NAME + " characters");
    }
    return text;
  }

  private static HttpReply reply(UpdateOutcome outcome) {
    return HttpReply.json(outcome).withStatus(outcome.updated() ? 200 : 409);
  }
}
