/**
 * Previews an administrator's changes: applies them to a draft in memory, validates the draft, and
 * lists the differences.
 */
@NullMarked
package io.ferrule.config.change;

import org.jspecify.annotations.NullMarked;
