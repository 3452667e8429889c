package io.ferrule.config;

import io.ferrule.api.config.Kind;
import io.ferrule.config.admin.AdministrationService;
import io.ferrule.config.admin.OfflineGatewayAccess;
import io.ferrule.config.command.ConfigCheckCommand;
import io.ferrule.config.command.LauncherCommands;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.plan.KindHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Registers the commands that need neither a running gateway nor Config Admin. */
@Component(configurationPolicy = ConfigurationPolicy.IGNORE)
public final class OfflineConfigComponent {
  private final List<Kind<?>> kinds = new CopyOnWriteArrayList<>();
  private final HomeFolders home;
  private final BundleContext context;
  private final List<ServiceRegistration<ToolProvider>> offered = new ArrayList<>();

  @Activate
  public OfflineConfigComponent(BundleContext context) {
    this.context = context;
    this.home = HomeFolders.of(context);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addKind(Kind<?> kind) {
    kinds.add(kind);
  }

  void removeKind(Kind<?> kind) {
    kinds.remove(kind);
  }

  /** Not in the constructor, which is called before the kinds are bound. */
  @Activate
  void activate() {
    offered.add(LauncherCommands.register(context, new ConfigCheckCommand(home, this::handles)));
    if (LauncherCommands.isOffline(context)) {
      LauncherCommands.forBackup(
              new AdministrationService(home, new OfflineGatewayAccess(home, this::handles)))
          .forEach(command -> offered.add(LauncherCommands.register(context, command)));
    }
  }

  private List<KindHandle> handles() {
    return kinds.stream().map(kind -> new KindHandle(kind, 0)).toList();
  }

  @Deactivate
  void deactivate() {
    offered.forEach(ServiceRegistration::unregister);
  }
}
