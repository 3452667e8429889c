package io.ferrule.api.config;

import java.io.InputStream;
import org.osgi.annotation.versioning.ProviderType;

/** A table's bytes as they were at one moment. */
@ProviderType
public interface TableFile {

  /** The path to show in messages. */
  String path();

  /** Reads from memory; it needs no closing. */
  InputStream open();
}
