/**
 * Configuration as the user gave it, before any kind has checked it: ids, keys, snapshots, and the
 * syntax of .cfg files.
 */
@NullMarked
package io.ferrule.config.model;

import org.jspecify.annotations.NullMarked;
