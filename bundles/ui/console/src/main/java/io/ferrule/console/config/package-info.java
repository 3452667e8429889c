/** The routes for configuration: forms, changes, tables, exports and discovery. */
@NullMarked
package io.ferrule.console.config;

import org.jspecify.annotations.NullMarked;
