package io.ferrule.convert;

import io.ferrule.api.table.TableSources;
import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.api.table.TableSources.Template;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.row.SheetConverter;
import io.ferrule.convert.template.TemplateLibrary;
import io.ferrule.internal.state.HomeFolder;
import io.ferrule.mapping.BadInput;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Offers templates and conversion to the console. It starts only when it is first asked for. */
@Component
public final class TableSourcesComponent implements TableSources {
  private final TemplateLibrary library;

  @Activate
  public TableSourcesComponent(BundleContext context) {
    library = new TemplateLibrary(HomeFolder.etc(context::getProperty));
  }

  @Override
  public List<Template> templates() {
    return library.all();
  }

  /** One at a time, so that uploads cannot add up to more memory than one needs. */
  @Override
  public synchronized ConvertedSheet convert(byte[] file, List<String> options) {
    try {
      return SheetConverter.convert(file, new ConvertOptions(options));
    } catch (BadInput bad) {
      return new ConvertedSheet(
          "", String.valueOf(bad.getMessage()), List.of(), List.of(), List.of(), List.of());
    }
  }
}
