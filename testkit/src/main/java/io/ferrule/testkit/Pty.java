package io.ferrule.testkit;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A raw Linux pseudo-terminal. A program opens {@link #path()} as its serial port, and the caller
 * is the far end of the cable. One thread may read while another writes.
 */
public final class Pty implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final int POLL_SLICE_MILLIS = 50;
  private static final short POLLIN = 1;
  private static final short POLLOUT = 4;
  private static final int F_SETFD = 2;
  private static final int F_SETFL = 4;
  private static final int FD_CLOEXEC = 1;
  private static final int O_NONBLOCK = 0x800;
  private static final C LIBC = Native.load("util", C.class);

  private final Path link;
  private final boolean ownsFolder;
  // Keeps a descriptor from being closed, and its number reused, under a reader or writer.
  private final ReadWriteLock inUse = new ReentrantReadWriteLock(true);
  private int master = -1;
  private int slave = -1;

  /** A pty behind a link in a temporary folder. */
  public Pty() {
    this(temporaryFolder().resolve("tty"), true);
  }

  /** A pty behind this link, which is replaced if it exists. */
  public Pty(Path link) {
    this(link, false);
  }

  private Pty(Path link, boolean ownsFolder) {
    this.link = link.toAbsolutePath();
    this.ownsFolder = ownsFolder;
    replug();
  }

  /** The symbolic link to give to the program. */
  public Path path() {
    return link;
  }

  public void write(String hex) {
    write(Hex.bytes(hex));
  }

  public void write(byte[] bytes) {
    if (!offer(bytes, PATIENCE)) {
      throw new AssertionError(link + " takes no more bytes");
    }
  }

  /** Writes what fits within the time, and tells whether that was all. */
  public boolean offer(byte[] bytes, Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    int done = 0;
    while (done < bytes.length) {
      byte[] rest = Arrays.copyOfRange(bytes, done, bytes.length);
      NativeLong size = new NativeLong(rest.length);
      int count = whenReady(POLLOUT, deadline, fd -> LIBC.write(fd, rest, size).intValue());
      if (count == 0) {
        return false;
      }
      done += count;
    }
    return true;
  }

  /** Reads exactly this many bytes, as hex, with a long timeout. */
  public String readHex(int count) {
    return Hex.of(read(count));
  }

  /** Reads exactly this many bytes, with a long timeout. */
  public byte[] read(int count) {
    return read(count, PATIENCE);
  }

  /** Reads exactly this many bytes, and fails at the timeout. */
  public byte[] read(int count, Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    ByteArrayOutputStream got = new ByteArrayOutputStream();
    while (got.size() < count) {
      byte[] some = readSome(count - got.size(), Duration.ofNanos(deadline - System.nanoTime()));
      if (some.length == 0) {
        throw new AssertionError(
            "expected "
                + count
                + " bytes on "
                + link
                + ", got ["
                + Hex.of(got.toByteArray())
                + "]");
      }
      got.writeBytes(some);
    }
    return got.toByteArray();
  }

  /** The first bytes to come; none if the time runs out or the pty is unplugged. */
  public byte[] readSome(int most, Duration timeout) {
    byte[] bytes = new byte[most];
    long deadline = System.nanoTime() + timeout.toNanos();
    NativeLong size = new NativeLong(most);
    return Arrays.copyOf(
        bytes, whenReady(POLLIN, deadline, fd -> LIBC.read(fd, bytes, size).intValue()));
  }

  /** Pulls the adapter: the link and the device behind it vanish. */
  public void unplug() {
    delete(link);
    replaceDescriptors(-1, -1);
  }

  /** Puts a new device behind the same link. The old one, if still there, vanishes. */
  public void replug() {
    int[] newMaster = new int[1];
    int[] newSlave = new int[1];
    byte[] name = new byte[256];
    check(LIBC.openpty(newMaster, newSlave, name, null, null), "openpty");
    check(LIBC.fcntl(newMaster[0], F_SETFD, FD_CLOEXEC), "fcntl");
    check(LIBC.fcntl(newSlave[0], F_SETFD, FD_CLOEXEC), "fcntl");
    check(LIBC.fcntl(newMaster[0], F_SETFL, O_NONBLOCK), "fcntl");
    byte[] termios = new byte[256];
    check(LIBC.tcgetattr(newSlave[0], termios), "tcgetattr");
    LIBC.cfmakeraw(termios);
    check(LIBC.tcsetattr(newSlave[0], 0, termios), "tcsetattr");
    try {
      Path fresh = link.resolveSibling(link.getFileName() + ".new");
      Files.createSymbolicLink(fresh, Path.of(Native.toString(name)));
      Files.move(fresh, link, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      // The slave stays open here too, or the master would fail while no program has it.
      replaceDescriptors(newMaster[0], newSlave[0]);
    }
  }

  @Override
  public void close() {
    unplug();
    if (ownsFolder) {
      delete(link.resolveSibling(""));
    }
  }

  private void replaceDescriptors(int newMaster, int newSlave) {
    inUse.writeLock().lock();
    try {
      if (master >= 0) {
        LIBC.close(master);
        LIBC.close(slave);
      }
      master = newMaster;
      slave = newSlave;
    } finally {
      inUse.writeLock().unlock();
    }
  }

  /** How many bytes the transfer moved; 0 at the deadline or when unplugged. */
  private int whenReady(short event, long deadline, IntUnaryOperator transfer) {
    do {
      inUse.readLock().lock();
      try {
        if (master < 0) {
          return 0;
        }
        ByteBuffer pollfd = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
        pollfd.putInt(master).putShort(event);
        long left = Math.max(0, (deadline - System.nanoTime()) / 1_000_000 + 1);
        int wait = (int) Math.min(left, POLL_SLICE_MILLIS);
        boolean ready = LIBC.poll(pollfd.array(), new NativeLong(1), wait) > 0;
        int count = ready ? transfer.applyAsInt(master) : 0;
        if (count > 0) {
          return count;
        }
      } finally {
        inUse.readLock().unlock();
      }
    } while (deadline - System.nanoTime() > 0);
    return 0;
  }

  private static void check(int result, String call) {
    if (result < 0) {
      throw new IllegalStateException(call + " failed with errno " + Native.getLastError());
    }
  }

  private static Path temporaryFolder() {
    try {
      return Files.createTempDirectory("ferrule-pty");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void delete(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private interface C extends Library {
    int openpty(
        int[] master, int[] slave, byte[] name, @Nullable Pointer termios, @Nullable Pointer size);

    int fcntl(int fd, int command, Object... argument);

    int tcgetattr(int fd, byte[] termios);

    void cfmakeraw(byte[] termios);

    int tcsetattr(int fd, int when, byte[] termios);

    int poll(byte[] fds, NativeLong count, int millis);

    NativeLong read(int fd, byte[] bytes, NativeLong count);

    NativeLong write(int fd, byte[] bytes, NativeLong count);

    int close(int fd);
  }
}
