package io.ferrule.bacnet.server.mstp;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of a master node. Every state waits for a length of silence on the line: its
 * owner calls {@link #timeUp} once that has passed, and {@link #heard} for each frame before it. So
 * the node never sends into traffic, and of a backlog of frames only the last can make it send.
 *
 * <p>A node that leaves keeps the token for the one that replaces it. Until the others call that
 * token lost, none of them may send, so none asks in vain or closes the ring around this address.
 */
final class MasterNode {
  /** Tno_token and Tslot. */
  private static final long NO_TOKEN = Duration.ofMillis(500).toNanos();

  private static final long SLOT = Duration.ofMillis(10).toNanos();

  /** How long a kept token is good: Tno_token, less what an adapter may add. */
  static final long KEPT_TOKEN = Duration.ofMillis(450).toNanos();

  /** Treply_timeout at its longest, and Treply_delay. */
  private static final long REPLY_TIMEOUT = Duration.ofMillis(300).toNanos();

  private static final long LAST_CHANCE = Duration.ofMillis(250).toNanos();

  /** Tturnaround is 40 bit times. */
  private static final int TURNAROUND_CHARACTERS = 4;

  /** What the node does and tells. */
  interface Owner {
    void transmit(Frame frame);

    /** Another master has passed the token. */
    void tokenReceived();

    /** The others pass the token without this node, or there are no others. */
    void leftOut();

    void count(String figure);
  }

  private enum State {
    /** Another node has the token, or it is lost. */
    IDLE,
    /** Has the token, and lets the line turn around. */
    HOLDING,
    /** Has sent a request. */
    AWAITING_REPLY,
    /** Has sent the token, and waits for it to be used. */
    PASSING,
    /** Has sent Poll For Master. */
    POLLING,
    /** Keeps the token for the next node, and has polled its successor to show that it has it. */
    KEEPING,
    /** Owes a reply, which the server has yet to give. */
    ANSWERING,
    /** Has an answer ready, and lets the line turn around. */
    RESPONDING
  }

  private final MstpSettings settings;
  private final int mac;
  private final Outbox outbox;
  private final Owner owner;
  private State state = State.IDLE;
  private int next;
  private int polled;
  private int tokens;
  private int frames;
  private boolean repeated;
  private boolean alone;
  private boolean leaving;
  private boolean hurried;

  /** What goes out at the end of ANSWERING or RESPONDING. */
  private @Nullable Frame answer;

  /** The server's reply, while that is the answer. */
  private Outbox.@Nullable Waiting reply;

  MasterNode(MstpSettings settings, Ring ring, Outbox outbox, Owner owner) {
    this.settings = settings;
    this.mac = settings.mac();
    this.outbox = outbox;
    this.owner = owner;
    next = ring.next();
    polled = ring.polled();
    tokens = ring.tokens();
  }

  Ring ring() {
    return new Ring(next, polled, tokens);
  }

  /** It has asked every address, and no master has answered. */
  boolean alone() {
    return alone;
  }

  /** It has no part in what is going on, and only watches for a lost token. */
  boolean watching() {
    return state == State.IDLE;
  }

  /** The silence, in nanoseconds, after which {@link #timeUp} is due. */
  long patience(long characterTime) {
    long wait =
        switch (state) {
          case IDLE -> NO_TOKEN + mac * SLOT;
          case HOLDING, RESPONDING -> 0;
          case AWAITING_REPLY -> REPLY_TIMEOUT;
          case PASSING, POLLING, KEEPING -> settings.usageTimeout().toNanos();
          case ANSWERING -> settings.replyDelay().toNanos();
        };
    return Math.max(wait, TURNAROUND_CHARACTERS * characterTime);
  }

  /** A good frame of another node, which ended so long ago. */
  void heard(Frame frame, long age) {
    boolean mine = frame.destination() == mac;
    boolean answersPoll = mine && frame.type() == Frame.REPLY_TO_POLL;
    if (answersPoll && state == State.KEEPING) {
      hold(0);
    } else if (answersPoll && state == State.POLLING && frame.source() <= settings.maxMaster()) {
      next = frame.source();
      polled = mac;
      tokens = 0;
      alone = false;
      hold(settings.maxInfoFrames());
    } else if (mine
        && state == State.AWAITING_REPLY
        && (frame.type() == Frame.DATA || frame.type() == Frame.REPLY_POSTPONED)) {
      hold(frames);
    } else {
      // With two tokens about, whoever hears the other gives up its own.
      idle();
      alone = false;
      if (mine) {
        addressed(frame, age);
      }
    }
  }

  /** More than a glitch that is no frame: somebody else is sending. */
  void disturbed() {
    if (state != State.POLLING && state != State.AWAITING_REPLY) {
      idle();
    }
  }

  /** Takes the server's reply to the latest request. */
  void reply(Outbox.Waiting given) {
    if (state != State.ANSWERING) {
      outbox.add(given);
      return;
    }
    state = State.RESPONDING;
    if (given.frame().invitesReply()) {
      outbox.add(given);
    } else {
      answer = given.frame();
      reply = given;
    }
  }

  void timeUp(long silence) {
    switch (state) {
      case IDLE -> {
        owner.count("tokens-made");
        seekSuccessor(after(mac));
      }
      case HOLDING, KEEPING -> useToken();
      case AWAITING_REPLY -> doneWithToken();
      case PASSING -> tokenUnused();
      case POLLING -> pollUnanswered();
      case ANSWERING, RESPONDING -> respond(silence);
    }
  }

  /** Goes on with the token that the node before it kept. */
  void inheritToken() {
    owner.tokenReceived();
    state = State.KEEPING;
  }

  boolean keepsToken() {
    return state == State.KEEPING;
  }

  /** From now on it postpones every reply, and waits for the token in order to keep it. */
  void leave() {
    leaving = true;
    if (state == State.ANSWERING) {
      state = State.RESPONDING;
    }
  }

  /** It is to leave without the token, unless it has that. */
  void hurry() {
    hurried = true;
  }

  /** Whether it can go now without losing the token or an answer. */
  boolean dispensable() {
    return state == State.KEEPING
        || (hurried && (state == State.IDLE || state == State.PASSING))
        || (next == mac && state != State.RESPONDING);
  }

  private void addressed(Frame frame, long age) {
    boolean fresh = age < settings.usageTimeout().toNanos();
    if (frame.type() == Frame.TOKEN && fresh) {
      owner.tokenReceived();
      hold(0);
    } else if (frame.type() == Frame.POLL_FOR_MASTER && fresh) {
      owner.leftOut();
      prepare(State.RESPONDING, new Frame(Frame.REPLY_TO_POLL, frame.source(), mac));
    } else if (frame.type() == Frame.TEST_REQUEST) {
      prepare(State.RESPONDING, new Frame(Frame.TEST_RESPONSE, frame.source(), mac, frame.data()));
    } else if (frame.invitesReply() && frame.carriesNpdu()) {
      prepare(
          leaving ? State.RESPONDING : State.ANSWERING,
          new Frame(Frame.REPLY_POSTPONED, frame.source(), mac));
    }
  }

  private void prepare(State then, Frame frame) {
    state = then;
    answer = frame;
  }

  private void respond(long silence) {
    Frame frame = requireNonNull(answer);
    if (silence < LAST_CHANCE) {
      reply = null;
      owner.transmit(frame);
      if (frame.type() == Frame.REPLY_POSTPONED) {
        owner.count("postponed");
      }
    }
    idle();
  }

  /** A reply that has missed its moment waits for the token. */
  private void idle() {
    state = State.IDLE;
    if (reply != null) {
      outbox.add(reply);
    }
    reply = null;
    answer = null;
  }

  private void hold(int framesSent) {
    state = State.HOLDING;
    frames = framesSent;
  }

  private void useToken() {
    Frame frame = leaving || frames >= settings.maxInfoFrames() ? null : outbox.poll();
    if (frame == null) {
      doneWithToken();
    } else {
      frames++;
      send(frame, frame.invitesReply() ? State.AWAITING_REPLY : State.HOLDING);
    }
  }

  private void doneWithToken() {
    if (alone) {
      poll(after(polled) == mac ? after(mac) : after(polled));
    } else if (next == mac) {
      seekSuccessor(after(mac));
    } else if (leaving) {
      send(new Frame(Frame.POLL_FOR_MASTER, next, mac), State.KEEPING);
    } else if (++tokens < Ring.TOKENS_BETWEEN_POLLS) {
      passToken();
    } else if (after(polled) == next) {
      polled = mac;
      tokens = 0;
      passToken();
    } else {
      // One address of the gap before the successor with each token, until all have been asked.
      tokens = Ring.TOKENS_BETWEEN_POLLS;
      poll(after(polled));
    }
  }

  private void tokenUnused() {
    if (repeated) {
      owner.count("successors-lost");
      seekSuccessor(after(next) == mac ? after(mac) : after(next));
    } else {
      owner.count("tokens-repeated");
      passToken();
      repeated = true;
    }
  }

  private void pollUnanswered() {
    if (next != mac) {
      passToken();
    } else if (!alone && after(polled) != mac) {
      poll(after(polled));
    } else {
      alone = true;
      owner.leftOut();
      hold(0);
      useToken();
    }
  }

  private void seekSuccessor(int from) {
    next = mac;
    poll(from);
  }

  private void poll(int address) {
    polled = address;
    send(new Frame(Frame.POLL_FOR_MASTER, address, mac), State.POLLING);
  }

  private void passToken() {
    repeated = false;
    send(new Frame(Frame.TOKEN, next, mac), State.PASSING);
  }

  private void send(Frame frame, State then) {
    state = then;
    owner.transmit(frame);
  }

  private int after(int address) {
    return (address + 1) % (settings.maxMaster() + 1);
  }
}
