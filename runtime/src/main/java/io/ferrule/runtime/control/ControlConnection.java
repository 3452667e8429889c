package io.ferrule.runtime.control;

import io.ferrule.updater.framework.BundleFile;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A control connection, in frames of a tag, a length and that many bytes. The client sends a
 * request and its attachment; the gateway sends output as it comes, and last the exit status.
 */
final class ControlConnection implements Closeable {
  static final byte REQUEST = 'Q';
  static final byte ATTACHMENT = 'A';
  static final byte OUT = 'O';
  static final byte ERR = 'E';
  static final byte EXIT = 'X';

  private static final int HEADER = 5;

  /** Java copies each read or write through a direct buffer of its size, and keeps the buffer. */
  private static final int CHUNK = 64 * 1024;

  private final ByteChannel channel;

  ControlConnection(ByteChannel channel) {
    this.channel = channel;
  }

  /** One message on the connection. */
  record ControlFrame(byte tag, ByteBuffer content) {
    byte[] bytes() {
      byte[] bytes = new byte[content.capacity()];
      content.get(0, bytes);
      return bytes;
    }
  }

  synchronized void send(byte tag, byte[] content) throws IOException {
    write(ByteBuffer.allocate(HEADER).put(tag).putInt(content.length).array());
    write(content);
  }

  ControlFrame receive() throws IOException {
    ByteBuffer header = read(HEADER);
    int length = header.getInt(1);
    if (length < 0 || length > BundleFile.MAX_BYTES) {
      throw new IOException("a control message is too long");
    }
    return new ControlFrame(header.get(0), read(length));
  }

  byte[] receive(byte tag) throws IOException {
    ControlFrame frame = receive();
    if (frame.tag() != tag) {
      throw new IOException("a control message came in the wrong order");
    }
    return frame.bytes();
  }

  /** Sends each line at once. Its {@code checkError} turns true when the client has left. */
  PrintWriter writer(byte tag) {
    OutputStream frames =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            send(tag, new byte[] {(byte) value});
          }

          @Override
          public void write(byte[] bytes, int from, int count) throws IOException {
            send(tag, Arrays.copyOfRange(bytes, from, from + count));
          }
        };
    return new PrintWriter(frames, true, StandardCharsets.UTF_8);
  }

  private void write(byte[] bytes) throws IOException {
    for (int at = 0; at < bytes.length; ) {
      at += channel.write(ByteBuffer.wrap(bytes, at, Math.min(CHUNK, bytes.length - at)));
    }
  }

  private ByteBuffer read(int length) throws IOException {
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; ) {
      int count = channel.read(ByteBuffer.wrap(bytes, at, Math.min(CHUNK, length - at)));
      if (count < 0) {
        throw new EOFException("the connection has ended");
      }
      at += count;
    }
    return ByteBuffer.wrap(bytes);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
