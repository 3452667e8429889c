package io.ferrule.bacnet.server;

import io.ferrule.bacnet.server.service.Stack;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries what clients have set up from a server that stops to the next one of its name. It holds
 * monotonic times, so it is good only within one run of the gateway.
 */
final class Handover {
  private static final Logger LOG = LoggerFactory.getLogger(Handover.class);

  private final StoredFile file;
  private final String run;

  Handover(Surroundings surroundings, String server) {
    file = new StoredFile(surroundings.folder(), server, "handover");
    run = surroundings.run();
  }

  void leave(Stack stack) {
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

  void take(Stack stack) {
    try {
      String text = file.load();
      file.delete();
      List<Fields> rows = new ArrayList<>();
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
