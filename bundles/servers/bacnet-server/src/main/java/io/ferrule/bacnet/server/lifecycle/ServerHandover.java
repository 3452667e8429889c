package io.ferrule.bacnet.server.lifecycle;

import io.ferrule.bacnet.server.service.ProtocolStack;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes COV subscriptions and other state set by clients from a stopping server to the next one of
 * the same name. The file holds monotonic times, so it is valid only until the gateway restarts.
 */
final class ServerHandover {
  private static final Logger LOG = LoggerFactory.getLogger(ServerHandover.class);

  private final StoredCsvFile file;
  private final String run;

  ServerHandover(ServerContext serverContext, String server) {
    file = new StoredCsvFile(serverContext.folder(), server, "handover");
    run = serverContext.runId();
  }

  void save(ProtocolStack stack) {
    List<Object[]> rows = new ArrayList<>();
    stack.write(rows::add);
    try {
      if (!rows.isEmpty()) {
        file.save(
            file.format(
                out -> {
                  out.row(run);
                  rows.forEach(out::row);
                }));
      }
    } catch (IOException e) {
      LOG.warn("Subscriptions are lost until their clients renew them: {}", e.toString());
    }
  }

  void restore(ProtocolStack stack) {
    try {
      String text = file.load();
      file.delete();
      List<StoredRow> rows = new ArrayList<>();
      file.parse(text, rows::add);
      if (!rows.isEmpty() && rows.get(0).text().equals(run)) {
        rows.subList(1, rows.size()).forEach(stack::read);
      }
    } catch (IOException | IllegalArgumentException e) {
      LOG.warn(
          "The subscriptions in {} are lost until their clients renew them: {}",
          file.path(),
          e.toString());
    }
  }
}
