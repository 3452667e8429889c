package io.ferrule.bacnet.server.transaction;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The requests that were still open when the previous server stopped. A client's repeat of one
 * reaches the next server, which must not execute it as a new write.
 */
public final class HandedOverRequests {
  private record RequestKey(Octets source, Octets npdu) {}

  private final Map<RequestKey, Long> inherited = new HashMap<>();
  private List<ReceivedNpdu> last = List.of();

  public void finishing(List<ReceivedNpdu> requests) {
    last = requests;
  }

  /** Whether the previous server was still serving the same request when this one arrived. */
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
