package io.ferrule.shell;

import io.ferrule.api.point.Points;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The {@code release} command: releases the value that was commanded for a point. */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=release")
public final class ReleaseCommandComponent extends AbstractWriteCommand {
  @Activate
  public ReleaseCommandComponent(@Reference Points points) {
    super(points, true);
  }
}
