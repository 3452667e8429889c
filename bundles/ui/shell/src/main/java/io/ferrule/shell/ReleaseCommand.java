package io.ferrule.shell;

import io.ferrule.api.point.Points;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Withdraws a command from a point. */
@Component(service = ToolProvider.class, property = Command.PROPERTY + "=release")
public final class ReleaseCommand extends Writing {
  @Activate
  public ReleaseCommand(@Reference Points points) {
    super(points, true);
  }
}
