package io.ferrule.bacnet.server.service;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.Selection;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.object.DeviceSheets;
import io.ferrule.bacnet.server.object.Identity;
import io.ferrule.bacnet.server.object.Writing;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the layers and services of one server together, and takes each APDU to its service. */
public final class Stack {
  private static final Logger LOG = LoggerFactory.getLogger(Stack.class);
  private static final int MISSING_REQUIRED_PARAMETER = 5;
  private static final int PARAMETER_OUT_OF_RANGE = 6;
  private static final int OTHER = 0;

  /** A client repeats or gives up by then, and a write must not outlive the wish. */
  private static final long TOO_OLD_TO_ACT_ON = Duration.ofSeconds(3).toNanos();

  private final Writing.Plant plant;
  private final Counters counters;
  private final Terms terms;
  private final Network network;
  private final Clashes clashes;
  private final Routing routing;
  private final Presence presence;
  private final CommunicationControl control;
  private final Voices voices;
  private final Transactions transactions;
  private final Discovery discovery;
  private final Subscriptions subscriptions;
  private final Confirmations confirmations;
  private final Notifier notifier;
  private final Reads reads;
  private final Writes writes;
  private final Repeats repeats = new Repeats();
  private boolean refreshing;

  public Stack(
      String server,
      Selection selection,
      Identity identity,
      Terms terms,
      DataLink link,
      Writing.Plant plant,
      Counters counters) {
    this.plant = plant;
    this.counters = counters;
    this.terms = terms;
    Loop loop = plant.loop();
    network = new Network(link, counters);
    clashes = new Clashes(server, loop, network);
    routing = new Routing(network, clashes, selection.virtualNetwork(), identity.localNetwork());
    presence = new Presence(plant.points(), loop);
    control = new CommunicationControl(loop, network, terms.password());
    voices = new Voices(presence, control);
    transactions = new Transactions(loop, network, counters, identity);
    discovery =
        new Discovery(
            loop, network, clashes, voices, counters, identity.vendor(), terms.broadcastsReplies());
    subscriptions = new Subscriptions(loop, terms.mostSubscriptions());
    confirmations = new Confirmations(loop, network, voices, identity);
    notifier = new Notifier(plant, subscriptions, confirmations, network, voices, counters);
    DeviceSheets sheets =
        new DeviceSheets(
            identity,
            link::facts,
            routing::localNetwork,
            selection.virtualNetwork().orElse(0),
            node -> subscriptions.list(node, plant.increments()));
    reads = new Reads(plant, sheets, terms.readTimeout());
    writes =
        new Writes(
            plant,
            reads,
            network,
            counters,
            terms.writeTimeout(),
            selection.readOnly(),
            notifier::changed);
  }

  /** Serves this layout from now on. Until the first, only the stored state may be used. */
  public void follow(Layout layout) {
    voices.follow(layout);
    plant.objects().keepOnly(layout);
    subscriptions.keepOnly(layout);
    review();
  }

  /** Tells the network of our route and our devices. */
  public void announce() {
    routing.announce();
    voices.layout().nodes().forEach(discovery::announce);
  }

  public void receive(Arrival arrival, long arrivedAt) {
    counters.count(Counters.Counter.RECEIVED);
    if (repeats.holds(arrival, arrivedAt)) {
      return;
    }
    try {
      boolean old = plant.loop().now() - arrivedAt >= TOO_OLD_TO_ACT_ON;
      routing.receive(
          arrival,
          voices.layout(),
          (addressed, envelope, apdu) -> {
            if (old && changesSomething(apdu)) {
              counters.count(Counters.Counter.DROPPED);
            } else {
              take(addressed, envelope, apdu);
            }
          });
    } catch (Malformed bad) {
      counters.count(Counters.Counter.MALFORMED);
    }
  }

  /** These points have another value or quality. */
  public void changed(Collection<String> points) {
    presence.review().forEach(discovery::announce);
    points.forEach(notifier::changed);
  }

  /** Does what time alone brings about; wanted once a second. */
  public void review() {
    control.expire();
    subscriptions.expire();
    presence.review().forEach(discovery::announce);
    notifier.review();
    refreshSubscribed();
  }

  /** Whether no request waits for the field. */
  public boolean idle() {
    return transactions.idle();
  }

  /** Whether a reply is going out in segments. */
  public boolean segmenting() {
    return transactions.segmenting();
  }

  /** No more requests will be received. */
  public void finishing() {
    repeats.finishing(transactions.waiting());
  }

  /** Takes back the writes that have not been sent; their clients are then told so. */
  public void withdrawWrites() {
    List.copyOf(plant.underWay()).forEach(PendingWrite::withdraw);
  }

  /** What wants attention; called on any thread. */
  public List<String> warnings() {
    return Stream.of(clashes.last(), control.warning()).filter(text -> !text.isEmpty()).toList();
  }

  /** Called on any thread. */
  public int subscriptionCount() {
    return subscriptions.size();
  }

  /** Puts out what clients have set up, for the next server of this name. */
  public void write(StoredFile.RowWriter out) {
    subscriptions.write(out);
    control.write(out);
    presence.write(out);
    repeats.write(out, plant.loop().now());
    plant.objects().write(out);
  }

  /** Takes one row of {@link #write}. */
  public void read(Fields row) {
    String sort = row.text();
    switch (sort) {
      case "subscription" -> subscriptions.read(row, network::canReach);
      case "silenced" -> control.read(row);
      case "present" -> presence.read(row);
      case "served" -> repeats.read(row);
      default -> plant.objects().read(sort, row);
    }
  }

  /** A subscription is a standing question, also for a point that is read only on demand. */
  private void refreshSubscribed() {
    if (!refreshing && subscriptions.size() > 0) {
      plant
          .points()
          .refresh(List.copyOf(subscriptions.points()), terms.readTimeout())
          .ifPresent(
              refresh -> {
                refreshing = true;
                refresh.thenRunAsync(() -> refreshing = false, plant.loop());
              });
    }
  }

  private static boolean changesSomething(Apdu apdu) {
    return apdu instanceof Apdu.Request request
        && request.service() != ReadProperty.SERVICE
        && request.service() != ReadPropertyMultiple.SERVICE;
  }

  private void take(List<Node> addressed, Envelope envelope, Apdu apdu) throws Malformed {
    if (apdu instanceof Apdu.Unconfirmed request) {
      discovery.take(addressed, envelope.peer(), request);
    } else if (envelope.toMany()) {
      throw new Malformed("only an unconfirmed request may be broadcast");
    } else if (!addressed.isEmpty()) {
      take(addressed.get(0), envelope, apdu);
    }
  }

  private void take(Node node, Envelope envelope, Apdu apdu) {
    if (apdu instanceof Apdu.Request request) {
      if (presence.isPresent(node)
          && (control.mayAnswer(node) || request.service() == CommunicationControl.SERVICE)) {
        transactions.begin(node, envelope, request).ifPresent(this::serve);
      }
    } else if (apdu instanceof Apdu.SegmentAck ack && !ack.fromServer()) {
      transactions.acknowledged(
          new Call.Key(node.instance(), envelope.peer(), ack.invokeId()), ack);
    } else if (apdu instanceof Apdu.Abort abort && !abort.fromServer()) {
      transactions.forget(new Call.Key(node.instance(), envelope.peer(), abort.invokeId()));
    } else if (apdu instanceof Apdu.Reply reply) {
      confirmations.answered(envelope.peer(), reply);
    }
  }

  private void serve(Call call) {
    try {
      switch (call.request().service()) {
        case ReadProperty.SERVICE -> reads.property(call);
        case ReadPropertyMultiple.SERVICE -> reads.multiple(call);
        case WriteProperty.SERVICE -> writes.property(call);
        case Writes.MULTIPLE -> writes.multiple(call);
        case Subscriptions.SERVICE -> subscriptions.execute(call).ifPresent(notifier::consider);
        case CommunicationControl.SERVICE -> control.execute(call);
        default -> call.reject(Apdu.Reject.UNRECOGNIZED_SERVICE);
      }
    } catch (Malformed bad) {
      counters.count(Counters.Counter.MALFORMED);
      call.reject(
          switch (bad.fault()) {
            case MISSING -> MISSING_REQUIRED_PARAMETER;
            case SURPLUS -> Apdu.Reject.TOO_MANY_ARGUMENTS;
            case OUT_OF_RANGE -> PARAMETER_OUT_OF_RANGE;
            case INVALID -> Apdu.Reject.INVALID_TAG;
          });
    } catch (RuntimeException bug) {
      LOG.error(
          "A BACnet request for service {} could not be served", call.request().service(), bug);
      call.abort(OTHER);
    }
  }
}
