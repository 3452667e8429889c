package io.ferrule.console;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.config.AddressScan;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Ports;
import io.ferrule.api.table.TableSources;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.servlet.ConsoleServlet;
import io.ferrule.console.servlet.RouteTable;
import io.ferrule.console.status.GatewayHealthCheck;
import io.ferrule.internal.update.BundleUpdates;
import io.ferrule.internal.update.UpdateClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.servlet.Servlet;
import org.apache.felix.hc.api.HealthCheck;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.MetaTypeService;
import org.osgi.service.metatype.ObjectClassDefinition;

/**
 * Registers the web console plugin and the health checks. They stay registered while another
 * Ferrule bundle is down, so that they can report it.
 */
@Component(service = {})
public final class ConsoleComponent {
  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Administration administration;

  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Points points;

  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Ports ports;

  @Reference(cardinality = OPTIONAL)
  volatile @Nullable MetaTypeService metatypes;

  @Reference(service = Kind.class)
  volatile List<Kind<?>> kinds = List.of();

  @Reference volatile List<Discovery> discoveries = List.of();

  @Reference volatile List<AddressScan> scans = List.of();

  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

  @Activate
  void start(BundleContext context) {
    GatewayServices gateway = new BoundServices(context);
    offer(
        context,
        Servlet.class,
        new ConsoleServlet(new RouteTable(gateway)),
        Map.of("felix.webconsole.label", "ferrule", "felix.webconsole.title", "Ferrule"));
    for (GatewayHealthCheck check : GatewayHealthCheck.all(gateway)) {
      offer(
          context,
          HealthCheck.class,
          check,
          Map.of(
              HealthCheck.NAME,
              "Ferrule " + check.subject(),
              HealthCheck.TAGS,
              new String[] {"ferrule", "ferrule-" + check.subject()}));
    }
  }

  private <S> void offer(BundleContext context, Class<S> type, S service, Map<String, ?> keys) {
    registrations.add(context.registerService(type, service, FrameworkUtil.asDictionary(keys)));
  }

  @Deactivate
  void stop() {
    registrations.forEach(ServiceRegistration::unregister);
  }

  private final class BoundServices implements GatewayServices {
    private final BundleContext context;

    BoundServices(BundleContext context) {
      this.context = context;
    }

    @Override
    public Administration administration() throws HttpStatusException {
      return present(administration, "config");
    }

    @Override
    public Points points() throws HttpStatusException {
      return present(points, "points");
    }

    @Override
    public Ports ports() throws HttpStatusException {
      return present(ports, "transport");
    }

    @Override
    public BundleUpdates updates() throws HttpStatusException {
      return present(UpdateClient.find(context).orElse(null), "updater");
    }

    @Override
    public Optional<Kind<?>> kind(String pid) {
      return kinds.stream().filter(kind -> kind.pid().equals(pid)).findFirst();
    }

    @Override
    public Optional<Discovery> discovery(String pid) {
      return discoveries.stream().filter(discovery -> discovery.pid().equals(pid)).findFirst();
    }

    @Override
    public Optional<AddressScan> addressScan(String pid) {
      return scans.stream().filter(scan -> scan.pid().equals(pid)).findFirst();
    }

    /** Not a reference, so that the converter is loaded only when someone uses it. */
    @Override
    public Optional<TableSources> tableSources() {
      return Optional.ofNullable(context.getServiceReference(TableSources.class))
          .map(context::getService);
    }

    @Override
    public Optional<ObjectClassDefinition> form(KindInfo kind) {
      return Optional.ofNullable(metatypes)
          .flatMap(
              service ->
                  Optional.ofNullable(context.getBundle(kind.bundle()))
                      .map(service::getMetaTypeInformation))
          .filter(types -> List.of(types.getFactoryPids()).contains(kind.pid()))
          .map(types -> types.getObjectClassDefinition(kind.pid(), null));
    }

    private static <S> S present(@Nullable S service, String bundle) throws HttpStatusException {
      if (service == null) {
        throw new HttpStatusException(503, "the bundle io.ferrule." + bundle + " is not running");
      }
      return service;
    }
  }
}
