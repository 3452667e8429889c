package io.ferrule.api.config;

import java.io.IOException;
import java.io.OutputStream;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A file that a running instance makes on request, such as a list of objects for an integrator.
 *
 * @param id unique among the instance's files: lower-case letters and hyphens
 * @param title the text of the download link
 * @param fileName a name to save it under: ASCII letters, digits, dots, hyphens and underscores
 * @param mediaType such as {@code text/csv; charset=utf-8}
 */
public record Download(String id, String title, String fileName, String mediaType, Body body) {

  /** Makes the file, on any thread, without waiting for a device. */
  @ConsumerType
  @FunctionalInterface
  public interface Body {
    /** Leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }
}
