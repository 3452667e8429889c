package io.ferrule.console.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.AddressScan;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The routes that read a device before it is saved. */
public final class TrialRoutes {
  private static final int MAX_ROWS = 1000;

  private final GatewayServices gateway;

  /** The configuration limits how many are open. */
  private final Map<String, TrialSession> sessions = new ConcurrentHashMap<>();

  public TrialRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  /** The values of the field {@code do}. */
  enum TrialAction {
    READ,
    SCAN,
    DISCOVER,
    CANCEL,
    CLOSE
  }

  record TrialPoint(
      String name,
      Optional<String> value,
      String unit,
      Quality quality,
      String reason,
      String address,
      String encoding,
      ValueType type,
      boolean writable,
      List<String> states) {

    static TrialPoint of(PointInfo info, Reading reading) {
      return new TrialPoint(
          info.name(),
          Optional.ofNullable(reading.value()).filter(any -> reading.good()).map(Value::toString),
          info.unit(),
          reading.quality(),
          reading.reason(),
          info.address(),
          info.encoding(),
          info.type(),
          info.access().writable(),
          info.states());
    }
  }

  record TrialState(
      String id,
      Status.State state,
      String detail,
      List<Problem> problems,
      int total,
      List<TrialPoint> points,
      Optional<TrialSession.ScanState> scan,
      Optional<TrialSession.DiscoveryState> discovery) {}

  /** Opens a trial, or changes what an open one runs. */
  public HttpReply start(RequestFields body) throws HttpStatusException {
    body.only("id", "port", "pid", "keys", "table");
    Map<String, String> port = body.keys("port");
    Map<String, String> keys = body.keys("keys");
    String pid = body.text("pid", "");
    byte[] table = body.text("table", "").getBytes(UTF_8);
    sessions.values().removeIf(session -> !session.trial().isOpen());
    String id = body.text("id", "");
    TrialSession session = sessions.get(id);
    if (session == null) {
      try {
        session = new TrialSession(gateway.administration().openTrial());
      } catch (IOException e) {
        throw new HttpStatusException(503, String.valueOf(e.getMessage()));
      }
      id = UUID.randomUUID().toString();
      sessions.put(id, session);
    }
    session.run(port, pid, keys, table);
    return state(id, session);
  }

  public HttpReply act(RequestFields body) throws HttpStatusException {
    String id = body.only("id", "do", "pid", "keys").text("id");
    TrialSession session = session(id);
    switch (body.choice("do", TrialAction.class)) {
      case SCAN -> scan(session, body.text("pid"), body.keys("keys"));
      case DISCOVER -> session.discover(discovery(body.text("pid")));
      case CANCEL -> session.cancel();
      case CLOSE -> {
        sessions.remove(id);
        session.close();
      }
      case READ -> {}
    }
    return state(id, session);
  }

  List<PointInfo> pointsOf(String id) throws HttpStatusException {
    return session(id).trial().state().points();
  }

  private TrialSession session(String id) throws HttpStatusException {
    TrialSession session = sessions.get(id);
    if (session == null || !session.trial().isOpen()) {
      throw new HttpStatusException(404, "the preview has ended; start it again");
    }
    return session;
  }

  private Discovery discovery(String pid) throws HttpStatusException {
    return gateway
        .discovery(pid)
        .orElseThrow(() -> HttpStatusException.bad(pid + " does not support discovery"));
  }

  /** One protocol's requests could be another's writes, so a port in other use is not scanned. */
  private void scan(TrialSession session, String pid, Map<String, String> keys)
      throws HttpStatusException {
    AddressScan scan =
        gateway
            .addressScan(pid)
            .orElseThrow(() -> HttpStatusException.bad(pid + " cannot scan for devices"));
    String port = session.port();
    for (InstanceInfo user : gateway.administration().overview().instances()) {
      if (!user.pid().equals(pid)
          && user.portUse().filter(use -> use.port().equals(port)).isPresent()) {
        throw HttpStatusException.bad(
            "the port " + port + " is used by " + user.name() + ", which has another protocol");
      }
    }
    session.scan(scan, keys);
  }

  private static HttpReply state(String id, TrialSession session) {
    DeviceTrial.State state = session.trial().state();
    List<TrialPoint> rows =
        IntStream.range(0, Math.min(MAX_ROWS, state.points().size()))
            .mapToObj(at -> TrialPoint.of(state.points().get(at), state.readings().get(at)))
            .toList();
    return HttpReply.json(
        new TrialState(
            id,
            state.status().state(),
            state.status().detail(),
            state.problems(),
            state.points().size(),
            rows,
            session.scanState(),
            session.discoveryState()));
  }
}
