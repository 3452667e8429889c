package io.ferrule.modbus.master.poll;

import static java.util.Objects.requireNonNull;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.link.AdapterEchoState;
import io.ferrule.modbus.link.OpenRequests;
import io.ferrule.modbus.link.ResponseScanner;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ModbusPortState;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.master.link.ReplyDiagnosis;
import io.ferrule.modbus.master.link.ResponseMatcher;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sends the requests of one turn on the line, and waits for the response to each. */
final class ModbusExchange implements Exchange {
  /** After a damaged reply, how long to wait for a valid one. */
  private static final Duration WAIT_AFTER_DAMAGE = Duration.ofMillis(50);

  /**
   * The longest pause between characters that the specification allows in ASCII, in nanoseconds.
   */
  private static final long ASCII_PAUSE = Duration.ofSeconds(1).toNanos();

  private final Line line;
  private final ModbusDeviceSettings settings;
  private final Framing framing;
  private final ModbusPortState portState;
  private final OpenRequests openRequests;
  private final Work<PointAddress> work;
  private final DeviceFindings findings;

  /** Replies are matched by transaction id. If not, they are matched by their order and shape. */
  private final boolean numbered;

  private @Nullable ModbusTransaction current;
  private @Nullable ResponseScanner scanner;
  private int transactionId;
  private long dueAt;
  private String failure = "";
  private boolean sawLateResponse;

  /**
   * The matcher knows the current request. With transaction ids it does so only after a read has
   * timed out, because a converter may give the late reply the newest id.
   */
  private boolean tracked;

  /** An {@link EchoProbe} got neither a reply nor an echo. That result is used for one write. */
  private boolean probeSawNoEcho;

  ModbusExchange(
      Line line,
      ModbusDeviceSettings settings,
      ModbusPortState portState,
      OpenRequests openRequests,
      Work<PointAddress> work,
      DeviceFindings findings) {
    this.line = line;
    this.settings = settings;
    this.framing = settings.framing(line.channel().medium());
    this.portState = portState;
    this.openRequests = openRequests;
    this.work = work;
    this.findings = findings;
    numbered = framing == Framing.TCP && !lenient();
  }

  /** How long a read must wait for late replies. */
  Duration delayBefore(PreparedRequest read) {
    long own = Math.max(numbered ? 0 : inheritedFor(), matcher().delayBefore(read, line.now()));
    return Duration.ofNanos(
        Math.max(own, openRequests.delayBeforeRead(settings.unit(), read.function())));
  }

  /** Whether a reply may still come to a request of the driver's previous version. */
  boolean hasInheritedRequests() {
    return !numbered && inheritedFor() > 0;
  }

  void execute(ModbusTransaction next) {
    if (next.request().repeatedByReply() && portState.adapter().takeNoEchoProbe(line.channel())) {
      probeSawNoEcho = true;
    }
    if (mayBeConfirmedByEcho(next) || mayBeConfirmedLate(next.request())) {
      begin(new EchoProbe(next.request().readOfSameAddress(), next, () -> begin(next)));
    } else {
      begin(next);
    }
  }

  private void begin(ModbusTransaction next) {
    current = next;
    scanner = null;
    if (settings.broadcastsIn(framing)) {
      next.unsent("unit " + ModbusDeviceSettings.BROADCAST);
    } else {
      line.whenIdle(() -> send(next));
    }
  }

  @Override
  public void received() {
    scanInput(false);
    if (framing == Framing.ASCII && scanner != null && line.channel().available() > 0) {
      long untilDue = dueAt - line.now();
      long wait = Math.min(ASCII_PAUSE, untilDue + settings.late().toNanos());
      if (wait > Math.max(0, untilDue)) {
        line.listen(Duration.ofNanos(wait));
      }
    }
  }

  @Override
  public void timedOut() {
    ModbusTransaction waiting = requireNonNull(current);
    ResponseScanner listening = scanner;
    if (listening == null) {
      waiting.unsent(line.silence());
      return;
    }
    byte[] heard = listening.heard();
    scanInput(true);
    if (!listening.equals(scanner)) {
      return;
    }
    if (!tracked && !waiting.request().writes()) {
      matcher().sent(waiting.request(), line.now(), settings.late());
    }
    if (waiting instanceof EchoProbe) {
      probeSawNoEcho = listening.showsNoEcho();
      if (probeSawNoEcho && !waiting.wanted()) {
        portState.adapter().saveNoEchoProbe(line.channel());
      }
      waiting.unanswered(timeoutMessage());
    } else if (sawLateResponse && waiting.repeatsAfterLateResponse()) {
      execute(waiting); // not endless: each late reply removes an outstanding request
    } else {
      String why =
          diagnosis(waiting)
              .ofBytes(heard, portState.transactionIds(), lenient())
              .orElseGet(() -> failure.isEmpty() ? timeoutMessage() : failure);
      waiting.unanswered(
          "unit "
              + settings.unit()
              + ": "
              + findings.unanswered(waiting.request(), why, heard.length == 0));
      portState.requestTimedOut(line.channel(), line.now());
    }
  }

  private ReplyDiagnosis diagnosis(ModbusTransaction waiting) {
    return new ReplyDiagnosis(framing, transactionId, settings.unit(), waiting.request());
  }

  private boolean lenient() {
    return settings.header() == ModbusDeviceSettings.Header.LENIENT;
  }

  private void send(ModbusTransaction next) {
    if (!next.wanted()) {
      next.unsent("its time ran out");
      return;
    }
    transactionId = portState.nextTransaction();
    byte[] request = next.request().frame(framing, transactionId, settings.unit());
    scanner = new ResponseScanner(line.channel(), framing, lenient(), next.request(), request);
    failure = "";
    sawLateResponse = false;
    long now = line.now();
    dueAt = now + request.length * line.channel().characterTime() + settings.timeout().toNanos();
    if (framing == Framing.TCP) {
      portState.addressed(settings.unit());
    }
    openRequests.sent(
        settings.unit(), next.request().responseHead(), dueAt + settings.late().toNanos());
    tracked = !numbered || matcher().timeLeft(now) > 0;
    if (tracked) {
      Duration watchFor = settings.late().plusNanos(dueAt - now);
      matcher().sent(next.request(), now, watchFor);
      if (hasInheritedRequests() && !next.request().writes()) {
        portState.extendInherited(settings.unit(), now + watchFor.toNanos());
      }
    }
    line.send(request);
  }

  private void scanInput(boolean ended) {
    ResponseScanner current = scanner;
    while (current != null && current.equals(scanner)) {
      ResponseScanner.ScanResult result = current.next(echoes(), ended);
      if (result instanceof ResponseScanner.ValidFrame valid) {
        portState.frameReceived();
        frameReceived(valid.frame(), current);
      } else if (result instanceof ResponseScanner.InvalidBytes invalid) {
        drop(invalid, ended);
      } else if (result instanceof ResponseScanner.RequestEcho) {
        echoReceived();
      } else {
        return;
      }
    }
  }

  private void echoReceived() {
    if (mayBeConfirmedByEcho(requireNonNull(current))) {
      failure =
          "one copy of the request came back on %s, which may be the adapter's echo; check for noise"
              .formatted(line.channel().label());
    } else {
      portState.adapter().echoed(line.channel());
      work.count("echoes");
    }
  }

  private void drop(ResponseScanner.InvalidBytes invalid, boolean ended) {
    line.damaged(invalid.length(), invalid.reply() ? "bad checksum" : "not the start of a frame");
    if (invalid.reply()) {
      matcher().damagedResponse();
      openRequests.damagedReply(settings.unit());
      failure = "a damaged reply on " + line.channel().label() + "; check wiring and termination";
      if (!ended) {
        line.listen(WAIT_AFTER_DAMAGE);
      }
    }
  }

  private void frameReceived(Frame frame, ResponseScanner from) {
    ModbusTransaction waiting = requireNonNull(current);
    if (numbered) {
      portState.transactionIds().replied(frame);
    }
    switch (match(frame, waiting.request())) {
      case OURS -> {
        scanner = null;
        portState.adapter().replied(line.channel(), from);
        ResponsePdu response = ResponsePdu.decode(frame.pdu()).orElseThrow();
        if (response instanceof ExceptionResponse exception) {
          findings.refused(waiting.request(), exception.exceptionCode());
          waiting.refused(exception.exceptionCode());
        } else {
          findings.answered(waiting.request());
          waiting.replied(response);
        }
      }
      case LATE -> {
        sawLateResponse = !numbered || (tracked && frame.transaction() == transactionId);
        work.count("late-replies");
        failure =
            "only a reply to an earlier request came on %s; raise timeout"
                .formatted(line.channel().label());
      }
      case UNFIT -> {
        work.count("unfit-replies");
        unfitReceived(frame, waiting);
      }
    }
  }

  /**
   * The outcome of a write that is confirmed with another value is unknown: the device may hold
   * that value, the one that was sent, or its old one.
   */
  private void unfitReceived(Frame frame, ModbusTransaction waiting) {
    ReplyDiagnosis diagnosis = diagnosis(waiting);
    Optional<String> otherValue = diagnosis.otherValue(frame);
    if (otherValue.isPresent() && isFromOurUnit(frame)) {
      failure = otherValue.get();
      findings.confirmedOtherValue(waiting.request(), failure);
      line.listen(WAIT_AFTER_DAMAGE);
    } else {
      failure =
          "a reply on %s does not fit the request: %s%s"
              .formatted(
                  line.channel().label(),
                  framing.describe(framing.encode(frame), Direction.REPLY),
                  diagnosis.ofUnfitFrame(frame));
    }
  }

  private boolean mayBeConfirmedByEcho(ModbusTransaction asked) {
    return asked.request().repeatedByReply() && echoes() == AdapterEchoState.EchoMode.UNKNOWN;
  }

  /** Whether its confirmation would look like that of an earlier write, which may still come. */
  private boolean mayBeConfirmedLate(PreparedRequest request) {
    return !numbered && request.writes() && matcher().delayBefore(request, line.now()) > 0;
  }

  private AdapterEchoState.EchoMode echoes() {
    AdapterEchoState.EchoMode known = portState.adapter().on(line.channel(), framing);
    return known == AdapterEchoState.EchoMode.UNKNOWN && probeSawNoEcho
        ? AdapterEchoState.EchoMode.NO
        : known;
  }

  private ResponseMatcher.MatchResult match(Frame frame, PreparedRequest request) {
    Optional<OpenRequests.Sender> sender = openRequests.replied(frame.unit(), frame.pdu());
    if (sender.equals(Optional.of(OpenRequests.Sender.BRIDGE))) {
      return ResponseMatcher.MatchResult.LATE;
    }
    ResponseMatcher.MatchResult result = matchOwn(frame, request);
    if (result == ResponseMatcher.MatchResult.OURS && frame.unit() != settings.unit()) {
      openRequests.replied(settings.unit(), frame.pdu()); // a TCP device that names another unit
    }
    return result;
  }

  private ResponseMatcher.MatchResult matchOwn(Frame frame, PreparedRequest request) {
    if (!numbered) {
      return isFromOurUnit(frame) ? matcher().match(frame) : ResponseMatcher.MatchResult.UNFIT;
    }
    boolean mayBeLate =
        tracked
            && isFromOurUnit(frame)
            && matcher().match(frame) == ResponseMatcher.MatchResult.LATE;
    // Only data is doubted. Doubting a confirmation would fail good writes to ordinary devices.
    boolean doubted = mayBeLate && !request.writes() && !frame.refuses();
    if (frame.transaction() != transactionId || doubted) {
      return ResponseMatcher.MatchResult.LATE;
    }
    boolean fits = request.answeredBy(frame.pdu()) && isFromOurUnit(frame);
    return fits ? ResponseMatcher.MatchResult.OURS : ResponseMatcher.MatchResult.UNFIT;
  }

  private boolean isFromOurUnit(Frame frame) {
    return framing == Framing.TCP
        ? !portState.areDifferentDevices(settings.unit(), frame.unit())
        : frame.unit() == settings.unit();
  }

  private String timeoutMessage() {
    if (framing != Framing.TCP || findings.hasEverAnswered()) {
      return line.silence();
    }
    boolean anyUnit = settings.unit() == Frame.BROADCAST || settings.unit() > Frame.LAST_UNIT;
    return line.silence()
        + (anyUnit ? "; some devices ignore unit " + settings.unit() + ", so try unit = 1" : "")
        + (settings.configuredFraming().isEmpty()
            ? "; a serial device server may need framing = rtu"
            : "");
  }

  private ResponseMatcher matcher() {
    return portState.matcherFor(settings.unit(), framing, settings.serial().baud());
  }

  private long inheritedFor() {
    return portState.inheritedFor(settings.unit(), line.now());
  }
}
