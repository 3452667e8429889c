package io.ferrule.config;

import io.ferrule.api.config.Kind;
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

/** Offers the commands that need no running gateway, and no Config Admin. */
@Component(configurationPolicy = ConfigurationPolicy.IGNORE)
public final class CheckComponent {
  private final List<Kind<?>> kinds = new CopyOnWriteArrayList<>();
  private final Home home;
  private final BundleContext context;
  private final List<ServiceRegistration<ToolProvider>> offered = new ArrayList<>();

  @Activate
  public CheckComponent(BundleContext context) {
    this.context = context;
    this.home = Home.of(context);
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
    offered.add(Commands.offer(context, new CheckCommand(home, this::handles)));
    if (Commands.isOffline(context)) {
      Commands.forBackup(new Desk(home, new OfflineSite(home, this::handles)))
          .forEach(command -> offered.add(Commands.offer(context, command)));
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
