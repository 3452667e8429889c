package io.ferrule.example.textbox;

import io.ferrule.polling.DeviceKeys;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The console makes its form from this. */
@ObjectClassDefinition(
    factoryPid = TextBoxComponent.PID,
    name = "Example text box",
    description = "A box with numbered channels.")
interface TextBoxConfig extends DeviceKeys {
  @AttributeDefinition(name = "Table", description = "The file in etc/tables with its points.")
  String table();

  @AttributeDefinition(
      name = "Timeout",
      description = "How long the box may take to answer.",
      defaultValue = TextBoxComponent.TIMEOUT,
      required = false)
  String timeout();
}
