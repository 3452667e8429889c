package io.ferrule.bacnet.server.transaction;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The requests that a server was still serving while it stopped. A client's repeat of one then
 * waits for the next server, which must not take it for a new write.
 */
public final class HandedOverRequests {
  private record RequestKey(Octets source, Octets npdu) {}

  private final Map<RequestKey, Long> inherited = new HashMap<>();
  private List<ReceivedNpdu> last = List.of();

  public void finishing(List<ReceivedNpdu> requests) {
    last = requests;
  }

  /** Whether the server before this one was serving this very request when it came. */
  public boolean isRepeat(ReceivedNpdu received, long arrivedAt) {
    Long until = inherited.get(new RequestKey(received.source(), received.npdu()));
    return until != null && arrivedAt - until < 0;
  }

  public void write(StoredCsvFile.RowWriter out, long now) {
    last.forEach(request -> out.row("served", request.source(), request.npdu(), now));
  }

  public void read(StoredRow row) {
    inherited.put(new RequestKey(row.octets(), row.octets()), row.number());
  }
}
