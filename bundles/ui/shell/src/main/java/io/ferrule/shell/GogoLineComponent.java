package io.ferrule.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.spi.ToolProvider;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Runs one line in Gogo for {@code bin/ferrule shell}, so that the shell needs no network port. */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=shell")
public final class GogoLineComponent extends AbstractShellCommand {
  private final CommandProcessor gogo;

  @Activate
  public GogoLineComponent(@Reference CommandProcessor gogo) {
    super("shell", "LINE");
    this.gogo = gogo;
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    require(args.size() == 1);
    OutputStream screen = new LineOutputStream(out);
    try (screen;
        CommandSession session =
            gogo.createSession(InputStream.nullInputStream(), screen, screen)) {
      session.put("SCOPE", "ferrule:felix:*");
      // Without a current folder, Gogo does not expand a * in a point's name to file names.
      session.currentDir(null);
      Object result = GogoUser.runLine(() -> session.execute(args.get(0)));
      if (result != null) {
        out.println(session.format(result, Converter.INSPECT));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ShellCommandException("interrupted");
    } catch (Exception e) {
      throw new ShellCommandException(
          1, Objects.requireNonNullElse(e.getMessage(), e.toString()).lines().toList());
    }
  }

  /** Gogo writes bytes. They are passed on a line at a time, so that no character is cut in two. */
  private static final class LineOutputStream extends OutputStream {
    private static final int LONGEST = 64 * 1024;

    private final PrintWriter out;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    LineOutputStream(PrintWriter out) {
      this.out = out;
    }

    @Override
    public synchronized void write(int value) throws IOException {
      line.write(value);
      if (value == '\n' || line.size() >= LONGEST) {
        close();
      }
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      for (int i = from; i < from + count; i++) {
        write(bytes[i]);
      }
    }

    @Override
    public synchronized void close() throws IOException {
      out.print(line.toString(UTF_8));
      line.reset();
      if (out.checkError()) {
        throw new IOException("the terminal was closed");
      }
    }
  }
}
