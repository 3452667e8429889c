package io.ferrule.bacnet.ptp;

import io.ferrule.api.port.Ports;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The ports in use. Each is leased from its first device's coming to its last one's going. */
final class Trunks {
  private final Ports ports;
  private final Map<String, Loan> loans = new HashMap<>();
  private volatile boolean successor;

  private record Loan(Trunk trunk, Set<Share> shares) {}

  /** One device's use of a trunk. */
  final class Share implements AutoCloseable {
    final Trunk trunk;
    private final String port;

    private Share(Trunk trunk, String port) {
      this.trunk = trunk;
      this.port = port;
    }

    @Override
    public void close() {
      giveBack(this);
    }
  }

  Trunks(Ports ports) {
    this.ports = ports;
  }

  synchronized Share borrow(String port) {
    Loan loan =
        loans.computeIfAbsent(
            port,
            absent ->
                new Loan(
                    new Trunk(ports.exclusive(port, "BACnet PTP"), () -> successor),
                    new HashSet<>()));
    loan.trunk().expectClient();
    Share share = new Share(loan.trunk(), port);
    loan.shares().add(share);
    return share;
  }

  /**
   * From now on, a link that loses its last device is left up for the next version of the driver.
   */
  void expectSuccessor() {
    successor = true;
  }

  private synchronized void giveBack(Share share) {
    Loan loan = loans.get(share.port);
    if (loan != null && loan.shares().remove(share) && loan.shares().isEmpty()) {
      loans.remove(share.port);
      loan.trunk().close();
    }
  }
}
