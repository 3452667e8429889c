package io.ferrule.itests.model.sequence;

import java.util.List;

/**
 * One line of a sequence, such as {@code +40 command a/out 8 101}.
 *
 * @param pause the milliseconds since the step before, which may still be in progress
 */
public record Step(int pause, Action action, List<String> words) {

  /** Each is followed by the words that its comment names. */
  public enum Action {
    /** CLIENT POINT COUNT. */
    READ,
    /** CLIENT POINT VALUE...: the values go to the point and those after it. */
    WRITE,
    /** POINT PRIORITY VALUE. */
    COMMAND,
    /** POINT PRIORITY. */
    RELEASE,
    /** POINT: reads its priority array. */
    SLOTS,
    /** CLIENT: sends its last request again, as it does after a timeout. */
    RETRY,
    /** POINT VALUE: the device changes the value by itself. */
    CHANGE,
    /** DEVICE FAULT {@code read|write}: applies to the next such request. */
    FAULT,
    /** DEVICE MILLISECONDS. */
    DEAD,
    /** DEVICE: forgets the state of its link, and keeps its values. */
    REBOOT,
    /** DEVICE: its port closes and opens again. */
    DISCONNECT,
    /** DEVICE {@code description|rows|port}: the last two lead to other memory, and back. */
    EDIT,
    /** A DEVICE's driver, a CLIENT's server, or {@code points}. */
    SWAP,
    /** Optionally the words of an edit, which is made while the gateway is down. */
    RESTART,
    /** Like a restart, with {@code kill -9}. */
    KILL,
    /** Like a kill, and what the gateway has not synced to its disk is void. */
    POWER_CUT
  }

  public static Step parse(String line) {
    List<String> all = List.of(line.strip().split(" +"));
    return new Step(
        Integer.parseInt(all.get(0)),
        Words.parse(Action.class, all.get(1)),
        all.subList(2, all.size()));
  }

  public Step withPause(int other) {
    return new Step(other, action, words);
  }

  public int number(int index) {
    return Integer.parseInt(words.get(index));
  }

  public Point point(int index) {
    return Point.parse(words.get(index));
  }

  public int device() {
    return Point.deviceOf(words.get(0));
  }

  public ClientName client() {
    return Words.parse(ClientName.class, words.get(0));
  }

  @Override
  public String toString() {
    return ("+" + pause + " " + Words.of(action) + " " + String.join(" ", words)).strip();
  }
}
