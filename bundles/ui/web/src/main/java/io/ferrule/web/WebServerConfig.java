package io.ferrule.web;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(
    pid = WebServerComponent.PID,
    name = "Ferrule console",
    description = "Where the web console listens.")
interface WebServerConfig {
  @AttributeDefinition(
      name = "Address",
      description = "ADDRESS:PORT, with 0.0.0.0 for every interface; or off.",
      defaultValue = WebEndpoint.DEFAULT_ADDRESS,
      required = false)
  String address();

  @AttributeDefinition(
      name = "TLS key store",
      description =
          "A PKCS#12 file, in etc/ unless its path is absolute. If it is set, the console uses only HTTPS.",
      required = false)
  String tls_keystore();

  @AttributeDefinition(
      name = "TLS password",
      description = "The password of the key store and of its key.",
      type = AttributeType.PASSWORD,
      required = false)
  String tls_password();
}
