package io.ferrule.cm4.poll;

import io.ferrule.api.event.Sample;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import io.ferrule.cm4.point.Cm4PointSource;
import io.ferrule.cm4.point.MonitoringState;
import io.ferrule.cm4.point.PointStatusFields;
import io.ferrule.cm4.poll.Cm4Exchange.RequestResult;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import java.util.List;
import java.util.function.Consumer;

/**
 * The requests of one read. Raw points need one request. Gas readings also need the status that
 * says whether the monitor is measuring.
 */
final class Cm4ReadSequence {
  private static final Cm4Request FLOATING = Cm4Request.of(Cm4Command.FLOATING);

  private final Job.Read<Cm4PointSource> job;
  private final Cm4Exchange exchange;
  private final MonitoringState state;
  private final Line line;

  Cm4ReadSequence(
      Job.Read<Cm4PointSource> job, Cm4Exchange exchange, MonitoringState state, Line line) {
    this.job = job;
    this.exchange = exchange;
    this.state = state;
    this.line = line;
  }

  void start() {
    // The samples of an interrupted read are too old to publish.
    state.takeSamples();
    Cm4Request request = job.points().get(0).address().request();
    List<Integer> gasPoints =
        job.points().stream()
            .map(FieldPoint::address)
            .map(Cm4PointSource::gasPoint)
            .filter(point -> point != 0)
            .distinct()
            .toList();
    if (gasPoints.isEmpty()) {
      ask(request, any -> finish());
    } else if (request.equals(FLOATING)) {
      recheck(gasPoints.stream().filter(state::needsRecheck).toList());
    } else {
      state
          .freshFloating(line.now())
          .ifPresentOrElse(
              before -> readBetweenFloatingStatus(request, before),
              () ->
                  ask(
                      FLOATING,
                      before -> readBetweenFloatingStatus(request, before),
                      why -> readWithoutFloatingStatus(request, why)));
    }
  }

  /**
   * Only point status can mark a point invalid, so only a new point status can clear that fault.
   */
  private void recheck(List<Integer> disputed) {
    if (disputed.isEmpty()) {
      ask(FLOATING, any -> finish());
    } else {
      Runnable next = () -> recheck(disputed.subList(1, disputed.size()));
      ask(Cm4Request.ofPoint(disputed.get(0)), any -> next.run(), why -> next.run());
    }
  }

  /**
   * Point status does not say whether the unit is monitoring, so floating status is read before and
   * after it.
   */
  private void readBetweenFloatingStatus(Cm4Request request, ReplyData before) {
    int point = request.point();
    ask(
        request,
        reply ->
            ask(
                FLOATING,
                after -> {
                  state.add(PointStatusFields.readings(point, before, reply, after));
                  finish();
                },
                why -> faultAsUnknown(point, why)));
  }

  private void readWithoutFloatingStatus(Cm4Request request, String why) {
    ask(request, any -> faultAsUnknown(request.point(), why));
  }

  private void faultAsUnknown(int point, String why) {
    state.faultPointStatus(point, "it is not known whether the unit is monitoring, as " + why);
    finish();
  }

  private void ask(Cm4Request request, Consumer<ReplyData> then) {
    ask(request, then, this::fail);
  }

  private void ask(Cm4Request request, Consumer<ReplyData> then, Consumer<String> otherwise) {
    exchange.ask(
        request,
        outcome -> {
          if (outcome instanceof RequestResult.Answered answered) {
            state.update(request, answered.data(), line.now());
            then.accept(answered.data());
          } else {
            otherwise.accept(((RequestResult.Failed) outcome).why());
          }
        });
  }

  private void fail(String why) {
    List<Sample> gathered = state.takeSamples();
    if (gathered.isEmpty()) {
      job.failed(why);
    } else {
      state.add(gathered);
      state.add(job.points().stream().map(point -> Sample.fault(point.name(), why)).toList());
      finish();
    }
  }

  private void finish() {
    job.answered(state.takeSamples());
  }
}
