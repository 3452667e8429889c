package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.network.Address;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All of a server's devices at one moment. Immutable. */
public final class Layout {
  private final List<Node> nodes;
  private final Map<Integer, Node> byInstance = new HashMap<>();
  private final Map<Address, Node> byAddress = new HashMap<>();

  /** The gateway's own device comes first. */
  Layout(List<Node> nodes) {
    this.nodes = List.copyOf(nodes);
    for (Node node : nodes) {
      byInstance.put(node.instance(), node);
      if (node.address() != null) {
        byAddress.put(node.address(), node);
      }
    }
  }

  public Node gateway() {
    return nodes.get(0);
  }

  public List<Node> nodes() {
    return nodes;
  }

  public List<Node> virtualNodes() {
    return nodes.subList(1, nodes.size());
  }

  public Optional<Node> node(int instance) {
    return Optional.ofNullable(byInstance.get(instance));
  }

  public Optional<Node> node(Address address) {
    return Optional.ofNullable(byAddress.get(address));
  }

  public Optional<Offer> offer(ObjectKey key) {
    return node(key.device())
        .map(node -> node.offers().get(key.object()))
        .filter(offer -> offer.point().equals(key.point()));
  }

  public long objectCount() {
    return nodes.stream().mapToLong(node -> node.objects().size()).sum();
  }
}
