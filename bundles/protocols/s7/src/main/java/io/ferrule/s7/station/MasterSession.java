package io.ferrule.s7.station;

import io.ferrule.api.port.Loop;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Cpu;
import io.ferrule.s7.Frame.Telegram;
import io.ferrule.s7.Reply;
import io.ferrule.s7.codec.FdlFormat;
import io.ferrule.s7.codec.FrameControl;
import io.ferrule.s7.codec.PduReader;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;

/**
 * The link state between one station and one master: the last frame, its answer, and one open job.
 */
final class MasterSession {
  /** How long a reply waits to be collected. */
  private static final long REPLY_LIFE = Duration.ofSeconds(10).toNanos();

  private static final Bytes ACK = Bytes.of((byte) FdlFormat.SC);

  private final Loop loop;
  private final Runnable finished;
  private Bytes lastFrame = Bytes.EMPTY;
  private Bytes lastAnswer = Bytes.EMPTY;
  private Bytes job = Bytes.EMPTY;
  private Bytes reply = Bytes.EMPTY;
  private long repliedAt;
  private Runnable withdraw = JobDispatcher.NOTHING;
  private int serial;

  /** The master has sent a request that was not taken, so its polls are not for this job. */
  private boolean outdated;

  /** Runs {@code finished} whenever a job has got its reply. */
  MasterSession(Loop loop, Runnable finished) {
    this.loop = loop;
    this.finished = finished;
  }

  /** The frame that answers a request or a poll. */
  Bytes answer(Telegram frame, Cpu cpu, String origin) {
    forgetIfNoRepeat(frame);
    if (reply.length() > 0 && loop.now() - repliedAt > REPLY_LIFE) {
      clearJob();
    }
    boolean poll = frame.pdu().length() == 0;
    outdated &= poll;
    // A retry keeps its frame count bit, so its bytes are identical. A repeated poll that found no
    // reply is still handled as new, because some masters never toggle the bit.
    if (isRetry(frame) && !(poll && lastAnswer.equals(ACK))) {
      return lastAnswer;
    }
    lastFrame = Bytes.of(frame.encode());
    lastAnswer = poll ? collect(frame) : request(frame, cpu, origin);
    return lastAnswer;
  }

  /**
   * A request came too late to be taken. The open job is given up, unless it is that same write.
   */
  void skipped(Telegram request) {
    if (!isRetry(request)) {
      lastFrame = Bytes.EMPTY;
      if (!job.equals(request.pdu()) || !JobDispatcher.writes(job)) {
        giveUpJob();
      }
    }
  }

  /**
   * A request came damaged. It may have been a repeat, so the open job is kept, and a write is not
   * done twice. But its reply is held back until the master asks for that job again.
   */
  void damagedRequest() {
    outdated = true;
    if (!lastAnswer.equals(ACK)) {
      lastFrame = Bytes.EMPTY;
    }
  }

  boolean writing() {
    return working() && JobDispatcher.writes(job);
  }

  /**
   * The same write again is a new one if its memory has been written since, or if its reply has
   * expired. Equal bytes alone do not show a repeat: many masters always send the same reference.
   */
  private void forgetIfNoRepeat(Telegram frame) {
    boolean expired = reply.length() > 0 && loop.now() - repliedAt > REPLY_LIFE;
    if (job.length() > 0
        && job.equals(frame.pdu())
        && (expired || (withdraw instanceof Cpu.SharedWrite write && write.overtaken()))) {
      abandonWrite();
      clearJob();
      lastFrame = Bytes.EMPTY;
    }
  }

  /** Gives up on a write that has no result yet; the master will be told that it failed. */
  void abandonWrite() {
    if (writing()) {
      withdraw.run();
      serial++;
      replied(JobDispatcher.unfinished(job));
    }
  }

  /** Starts the read that was open when this was saved. */
  void resume(Cpu cpu, String origin) {
    if (working()) {
      start(cpu, origin);
    }
  }

  /**
   * Saves it for the port's next holder. An open write is abandoned first, so that it cannot run
   * twice.
   */
  void save(DataOutput out) throws IOException {
    if (outdated) {
      giveUpJob();
    }
    abandonWrite();
    for (Bytes bytes : new Bytes[] {lastFrame, lastAnswer, job, reply}) {
      out.writeByte(bytes.length());
      out.write(bytes.toArray());
    }
    out.writeLong(repliedAt);
  }

  void load(DataInput in) throws IOException {
    lastFrame = bytes(in);
    lastAnswer = bytes(in);
    job = bytes(in);
    reply = bytes(in);
    repliedAt = in.readLong();
  }

  private Bytes request(Telegram frame, Cpu cpu, String origin) {
    if (!job.equals(frame.pdu())) {
      giveUpJob();
    }
    if (PduReader.reference(frame.pdu()).isEmpty()) {
      return respond(frame, FrameControl.NO_SERVICE, Bytes.EMPTY);
    }
    // With control 6C the frame count bit is not valid, so a repeated job is recognized by its
    // bytes. A finished read is run again, because its values have aged; a write never is.
    if (job.length() == 0 || !(working() || JobDispatcher.writes(job))) {
      job = frame.pdu();
      start(cpu, origin);
    }
    return ACK;
  }

  private Bytes collect(Telegram poll) {
    if (reply.length() == 0 || outdated) {
      return ACK;
    }
    Bytes answer = respond(poll, FrameControl.DATA, reply);
    clearJob();
    return answer;
  }

  private void start(Cpu cpu, String origin) {
    reply = Bytes.EMPTY;
    int started = ++serial;
    withdraw =
        JobDispatcher.start(
            job, cpu, origin, loop, done -> loop.execute(() -> finish(started, done)));
  }

  private void finish(int started, Reply done) {
    if (started == serial) {
      replied(done);
      finished.run();
    }
  }

  private void replied(Reply done) {
    reply = done.encode();
    repliedAt = loop.now();
  }

  private boolean working() {
    return job.length() > 0 && reply.length() == 0;
  }

  private boolean isRetry(Telegram frame) {
    return FrameControl.countBitValid(frame.control())
        && Bytes.of(frame.encode()).equals(lastFrame);
  }

  /** A poll does not say which job it is for, so a reply must not outlive a newer request. */
  private void giveUpJob() {
    if (writing()) {
      withdraw.run();
      loop.execute(finished);
    }
    serial++;
    clearJob();
  }

  private void clearJob() {
    job = Bytes.EMPTY;
    reply = Bytes.EMPTY;
  }

  static Bytes respond(Telegram to, int control, Bytes pdu) {
    return Bytes.of(new Telegram(to.from(), to.to(), control, pdu).encode());
  }

  private static Bytes bytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readUnsignedByte()];
    in.readFully(bytes);
    return Bytes.of(bytes);
  }
}
