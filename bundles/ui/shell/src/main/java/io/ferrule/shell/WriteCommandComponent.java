package io.ferrule.shell;

import io.ferrule.api.point.Points;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Writes one value, once. */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=write")
public final class WriteCommandComponent extends AbstractWriteCommand {
  @Activate
  public WriteCommandComponent(@Reference Points points) {
    super(points, false);
  }
}
