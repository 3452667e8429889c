package io.ferrule.s7;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** The dialogues on one port, and the note that carries them to its next holder. */
final class Dialogues {
  /** Each takes about a kilobyte at worst, so this many fit a note. */
  private static final int MOST = 56;

  private static final String NOTE = "ppi-stations/1";

  private final Map<Key, Dialogue> all = new LinkedHashMap<>(16, 0.75f, true);
  private final Loop loop;
  private final Runnable finished;

  /** Who talks to whom. A line outlives its channels, so only a client's connection is named. */
  record Key(String client, int station, int master) {
    static String client(Channel channel) {
      return channel.medium() == Channel.Medium.ACCEPTED ? channel.label() : "";
    }
  }

  Dialogues(Loop loop, Runnable finished) {
    this.loop = loop;
    this.finished = finished;
  }

  /** Finds or begins one; the longest idle makes room. */
  Dialogue of(Key key) {
    if (all.size() == MOST && !all.containsKey(key)) {
      remove(all.keySet().iterator().next()::equals);
    }
    return all.computeIfAbsent(key, absent -> new Dialogue(loop, finished));
  }

  void remove(Predicate<Key> which) {
    forEach(
        (key, dialogue) -> {
          if (which.test(key)) {
            dialogue.abandonWrite();
          }
        });
    all.keySet().removeIf(which);
  }

  void forEach(BiConsumer<Key, Dialogue> action) {
    all.forEach(action);
  }

  boolean writing() {
    return all.values().stream().anyMatch(Dialogue::writing);
  }

  byte[] save() {
    ByteArrayOutputStream note = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(note)) {
      out.writeUTF(NOTE);
      for (Map.Entry<Key, Dialogue> entry : all.entrySet()) {
        out.writeUTF(entry.getKey().client());
        out.writeByte(entry.getKey().station());
        out.writeByte(entry.getKey().master());
        entry.getValue().save(out);
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return note.toByteArray();
  }

  /** Takes over a note; one that another protocol left is ignored. */
  void load(byte[] note) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(note))) {
      if (in.readUTF().equals(NOTE)) {
        while (in.available() > 0) {
          of(new Key(in.readUTF(), in.readUnsignedByte(), in.readUnsignedByte())).load(in);
        }
      }
    } catch (IOException foreign) {
      all.clear();
    }
  }
}
