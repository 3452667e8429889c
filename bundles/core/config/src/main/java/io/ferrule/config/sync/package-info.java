/**
 * Keeps the .cfg files and Config Admin in sync, and publishes a snapshot of both after each
 * change.
 */
@NullMarked
package io.ferrule.config.sync;

import org.jspecify.annotations.NullMarked;
