/**
 * The launcher's commands that this bundle provides: check, status, settled, export, import,
 * history and restore.
 */
@NullMarked
package io.ferrule.config.command;

import org.jspecify.annotations.NullMarked;
