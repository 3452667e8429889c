package io.ferrule.bacnet.server.service;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.server.catalog.ObjectSelection;
import io.ferrule.bacnet.server.cov.ConfirmedRequestSender;
import io.ferrule.bacnet.server.cov.CovNotifier;
import io.ferrule.bacnet.server.cov.CovSubscriptionTable;
import io.ferrule.bacnet.server.device.ActiveDevices;
import io.ferrule.bacnet.server.device.DeviceCommunicationControl;
import io.ferrule.bacnet.server.device.DiscoveryService;
import io.ferrule.bacnet.server.device.RestartNotifier;
import io.ferrule.bacnet.server.device.VirtualDevicePresence;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.bacnet.server.network.ApduOrigin;
import io.ferrule.bacnet.server.network.NpduRouter;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.NumberConflicts;
import io.ferrule.bacnet.server.network.ServerCounters;
import io.ferrule.bacnet.server.object.DeviceIdentity;
import io.ferrule.bacnet.server.object.DeviceProperties;
import io.ferrule.bacnet.server.object.LastRestart;
import io.ferrule.bacnet.server.object.MaxMasterProperty;
import io.ferrule.bacnet.server.object.PointObjectWrite;
import io.ferrule.bacnet.server.store.ServerState;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import io.ferrule.bacnet.server.transaction.HandedOverRequests;
import io.ferrule.bacnet.server.transaction.ServerTransaction;
import io.ferrule.bacnet.server.transaction.TransactionTable;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the layers and services of one server together, and takes each APDU to its service. */
public final class ProtocolStack {
  private static final Logger LOG = LoggerFactory.getLogger(ProtocolStack.class);
  private static final int MISSING_REQUIRED_PARAMETER = 5;
  private static final int PARAMETER_OUT_OF_RANGE = 6;
  private static final int OTHER = 0;

  /**
   * An older request that would change something is dropped, because its client has repeated it or
   * given up.
   */
  private static final long TOO_OLD_TO_ACT_ON = Duration.ofSeconds(3).toNanos();

  private final PointObjectWrite.ObjectContext context;
  private final ServerCounters counters;
  private final ServiceSettings settings;
  private final NpduSender network;
  private final NumberConflicts conflicts;
  private final NpduRouter routing;
  private final VirtualDevicePresence presence;
  private final DeviceCommunicationControl control;
  private final ActiveDevices activeDevices;
  private final TransactionTable transactions;
  private final DiscoveryService discovery;
  private final CovSubscriptionTable subscriptions;
  private final ConfirmedRequestSender confirmations;
  private final CovNotifier notifier;
  private final RestartNotifier restartNotifier;
  private final ReadPropertyService reads;
  private final WritePropertyService writes;
  private final HandedOverRequests handedOver = new HandedOverRequests();
  private boolean refreshing;

  public ProtocolStack(
      String server,
      ObjectSelection selection,
      DeviceIdentity identity,
      ServiceSettings settings,
      DataLink link,
      MaxMasterProperty maxMaster,
      PointObjectWrite.ObjectContext context,
      ServerCounters counters,
      ServerState stored,
      LastRestart restart) {
    this.context = context;
    this.counters = counters;
    this.settings = settings;
    Loop loop = context.loop();
    network = new NpduSender(link, counters);
    conflicts = new NumberConflicts(server, loop, network);
    routing =
        new NpduRouter(network, conflicts, selection.virtualNetwork(), identity.localNetwork());
    presence = new VirtualDevicePresence(context.points(), loop);
    control = new DeviceCommunicationControl(loop, network, settings.password());
    activeDevices = new ActiveDevices(presence, control);
    transactions = new TransactionTable(loop, network, counters, identity, handedOver);
    discovery =
        new DiscoveryService(
            loop,
            network,
            conflicts,
            activeDevices,
            counters,
            identity.vendor(),
            settings.broadcastsReplies());
    subscriptions = new CovSubscriptionTable(loop, settings.maxSubscriptions(), stored);
    restartNotifier = new RestartNotifier(loop, network, activeDevices, restart);
    confirmations = new ConfirmedRequestSender(loop, network, activeDevices, identity);
    notifier =
        new CovNotifier(context, subscriptions, confirmations, network, activeDevices, counters);
    DeviceProperties deviceProperties =
        new DeviceProperties(
            identity,
            link::portInfo,
            routing::localNetwork,
            selection.virtualNetwork().orElse(0),
            device -> subscriptions.list(device, context.increments()),
            restart);
    reads = new ReadPropertyService(context, deviceProperties, settings.readTimeout());
    writes =
        new WritePropertyService(
            context,
            reads,
            maxMaster,
            network,
            counters,
            settings.writeTimeout(),
            selection.readOnly(),
            notifier::changed);
  }

  /** Serves this layout from now on. Until the first, only the stored state may be used. */
  public void setLayout(ServerLayout layout) {
    activeDevices.setLayout(layout);
    context.objects().keepOnly(layout);
    subscriptions.keepOnly(layout);
    review();
  }

  /** Broadcasts I-Am-Router-To-Network, if there is a virtual network, and each device's I-Am. */
  public void announce() {
    routing.announce();
    activeDevices.layout().devices().forEach(discovery::announce);
    restartNotifier.linkUp();
  }

  public void receive(ReceivedNpdu received, long arrivedAt) {
    counters.count(ServerCounters.Statistic.RECEIVED);
    if (handedOver.isRepeat(received, arrivedAt)) {
      return;
    }
    try {
      boolean old = context.loop().now() - arrivedAt >= TOO_OLD_TO_ACT_ON;
      routing.receive(
          received,
          activeDevices.layout(),
          (addressed, origin, apdu) -> {
            if (old && changesSomething(apdu)) {
              counters.count(ServerCounters.Statistic.DROPPED);
            } else {
              take(addressed, origin, apdu);
            }
          });
    } catch (Malformed bad) {
      counters.count(ServerCounters.Statistic.MALFORMED);
    }
  }

  /** These points have another value or quality. */
  public void changed(Collection<String> points) {
    presence.review().forEach(discovery::announce);
    points.forEach(notifier::changed);
  }

  /** Handles expiry and the other periodic checks. Call it once a second. */
  public void review() {
    control.expire();
    subscriptions.expire();
    presence.review().forEach(discovery::announce);
    restartNotifier.review();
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
    handedOver.finishing(transactions.waiting());
  }

  /** Takes back the writes that have not been sent; their clients are then told so. */
  public void withdrawWrites() {
    List.copyOf(context.underWay()).forEach(PendingWrite::withdraw);
  }

  /** The warnings for the server's status. Any thread may call it. */
  public List<String> warnings() {
    return Stream.of(conflicts.last(), control.warning()).filter(text -> !text.isEmpty()).toList();
  }

  /** Called on any thread. */
  public int subscriptionCount() {
    return subscriptions.size();
  }

  /** Writes the state that clients have set, for the next server of this name. */
  public void write(StoredCsvFile.RowWriter out) {
    subscriptions.write(out);
    control.write(out);
    presence.write(out);
    handedOver.write(out, context.loop().now());
    context.objects().write(out);
  }

  /** Takes up the subscriptions that were stored before this server started. */
  public void restore() {
    subscriptions.restore(network::canReach);
  }

  /** Reads one row that {@link #write} wrote. */
  public void read(StoredRow row) {
    String rowType = row.text();
    switch (rowType) {
      case "subscription" -> subscriptions.read(row, network::canReach);
      case "silenced" -> control.read(row);
      case "present" -> presence.read(row);
      case "served" -> handedOver.read(row);
      default -> context.objects().read(rowType, row);
    }
  }

  /** Reads the on-demand points that have subscribers, since they are not polled. */
  private void refreshSubscribed() {
    if (!refreshing && subscriptions.size() > 0) {
      context
          .points()
          .refresh(List.copyOf(subscriptions.points()), settings.readTimeout())
          .ifPresent(
              refresh -> {
                refreshing = true;
                refresh.thenRunAsync(() -> refreshing = false, context.loop());
              });
    }
  }

  private static boolean changesSomething(Apdu apdu) {
    return apdu instanceof Apdu.Request request
        && request.service() != ReadProperty.SERVICE
        && request.service() != ReadPropertyMultiple.SERVICE;
  }

  private void take(List<ServedDevice> addressed, ApduOrigin origin, Apdu apdu) throws Malformed {
    if (apdu instanceof Apdu.Unconfirmed request) {
      discovery.take(addressed, origin.peer(), request);
    } else if (origin.broadcast()) {
      throw new Malformed("only an unconfirmed request may be broadcast");
    } else if (!addressed.isEmpty()) {
      take(addressed.get(0), origin, apdu);
    }
  }

  private void take(ServedDevice device, ApduOrigin origin, Apdu apdu) {
    if (apdu instanceof Apdu.Request request) {
      if (presence.isPresent(device)
          && (control.mayAnswer(device)
              || request.service() == DeviceCommunicationControl.SERVICE)) {
        transactions.begin(device, origin, request).ifPresent(this::serve);
      }
    } else if (apdu instanceof Apdu.SegmentAck ack && !ack.fromServer()) {
      transactions.acknowledged(
          new ServerTransaction.TransactionKey(device.instance(), origin.peer(), ack.invokeId()),
          ack);
    } else if (apdu instanceof Apdu.Abort abort && !abort.fromServer()) {
      transactions.forget(
          new ServerTransaction.TransactionKey(device.instance(), origin.peer(), abort.invokeId()));
    } else if (apdu instanceof Apdu.Reply reply) {
      confirmations.answered(origin.peer(), reply);
    }
  }

  private void serve(ServerTransaction transaction) {
    counters.count(ServerCounters.Statistic.REQUESTS);
    try {
      switch (transaction.request().service()) {
        case ReadProperty.SERVICE -> reads.property(transaction);
        case ReadPropertyMultiple.SERVICE -> reads.multiple(transaction);
        case WriteProperty.SERVICE -> writes.property(transaction);
        case WritePropertyService.MULTIPLE -> writes.multiple(transaction);
        case CovSubscriptionTable.SERVICE ->
            subscriptions.execute(transaction).ifPresent(notifier::queueIfDue);
        case DeviceCommunicationControl.SERVICE -> control.execute(transaction);
        default -> transaction.reject(Apdu.Reject.UNRECOGNIZED_SERVICE);
      }
    } catch (Malformed bad) {
      counters.count(ServerCounters.Statistic.MALFORMED);
      transaction.reject(
          switch (bad.fault()) {
            case MISSING -> MISSING_REQUIRED_PARAMETER;
            case SURPLUS -> Apdu.Reject.TOO_MANY_ARGUMENTS;
            case OUT_OF_RANGE -> PARAMETER_OUT_OF_RANGE;
            case INVALID -> Apdu.Reject.INVALID_TAG;
          });
    } catch (RuntimeException bug) {
      LOG.error(
          "A BACnet request for service {} could not be served",
          transaction.request().service(),
          bug);
      transaction.abort(OTHER);
    }
  }
}
