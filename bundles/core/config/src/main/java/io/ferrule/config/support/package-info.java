/**
 * Helpers that use no other package of this bundle: file contents, the state file format, message
 * text and worker threads.
 */
@NullMarked
package io.ferrule.config.support;

import org.jspecify.annotations.NullMarked;
