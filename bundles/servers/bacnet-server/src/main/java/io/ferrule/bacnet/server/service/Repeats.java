package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The requests that a server was still serving while it stopped. A client's repeat of one then
 * waits for the next server, which must not take it for a new write.
 */
final class Repeats {
  private record Request(Octets source, Octets npdu) {}

  private final Map<Request, Long> inherited = new HashMap<>();
  private List<Arrival> last = List.of();

  void finishing(List<Arrival> requests) {
    last = requests;
  }

  /** Whether the server before this one was serving this very request when it came. */
  boolean holds(Arrival arrival, long arrivedAt) {
    Long until = inherited.get(new Request(arrival.source(), arrival.npdu()));
    return until != null && arrivedAt - until < 0;
  }

  void write(StoredFile.RowWriter out, long now) {
    last.forEach(request -> out.row("served", request.source(), request.npdu(), now));
  }

  void read(Fields row) {
    inherited.put(new Request(row.octets(), row.octets()), row.number());
  }
}
