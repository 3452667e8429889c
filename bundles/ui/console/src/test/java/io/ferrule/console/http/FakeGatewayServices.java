package io.ferrule.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Revision;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Status;
import io.ferrule.api.port.Ports;
import io.ferrule.internal.update.BundleUpdates;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.metatype.ObjectClassDefinition;

/** A gateway whose instances and points a test sets. It cannot be configured. */
public final class FakeGatewayServices implements GatewayServices, Administration {
  public static final String PID = "acme";

  public final FakePoints points = new FakePoints();
  final List<InstanceInfo> instances = new ArrayList<>();
  public Optional<Discovery> discovery = Optional.empty();
  public boolean unavailable;

  public void add(
      Kind.Role role,
      String name,
      InstanceInfo.Standing standing,
      Status status,
      ServedPoint... served) {
    instances.add(
        new InstanceInfo(
            PID,
            name,
            Optional.of(role),
            standing,
            status,
            List.of(),
            Map.of(),
            Set.of(),
            Set.of(),
            Optional.empty(),
            "",
            List.of(),
            List.of(served)));
  }

  public void add(Kind.Role role, String name, ServedPoint... served) {
    add(
        role,
        name,
        InstanceInfo.Standing.RUNNING,
        new Status(Status.State.OK, "", Map.of()),
        served);
  }

  /** With single quotes, which read better in a test. */
  public static RequestFields fields(String json) {
    return new RequestFields(JsonParser.parseString(json).getAsJsonObject());
  }

  public static String text(HttpReply reply) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    reply.body().writeTo(out);
    return out.toString(UTF_8);
  }

  public static JsonObject json(HttpReply reply) throws IOException {
    return JsonParser.parseString(text(reply)).getAsJsonObject();
  }

  @Override
  public Administration administration() throws HttpStatusException {
    if (unavailable) {
      throw new HttpStatusException(503, "away");
    }
    return this;
  }

  @Override
  public FakePoints points() {
    return points;
  }

  @Override
  public Ports ports() {
    return new FakePorts();
  }

  @Override
  public BundleUpdates updates() throws HttpStatusException {
    throw new HttpStatusException(503, "the bundle io.ferrule.updater is not running");
  }

  @Override
  public Optional<Kind<?>> kind(String pid) {
    return Optional.empty();
  }

  @Override
  public Optional<Discovery> discovery(String pid) {
    return discovery;
  }

  @Override
  public Optional<ObjectClassDefinition> form(KindInfo info) {
    return Optional.empty();
  }

  @Override
  public Overview overview() {
    return new Overview(List.of(), instances, List.of(), List.of());
  }

  @Override
  public byte[] table(String name) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Preview preview(List<Change> changes) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Preview apply(List<Change> changes, String basis, String origin) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Export export(Scope scope, boolean withPasswords) {
    throw new UnsupportedOperationException();
  }

  @Override
  public List<Revision> history() {
    return List.of();
  }
}
