/** Builds the layout from the keys, the table and the current points. */
@NullMarked
package io.ferrule.bacnet.server.catalog;

import org.jspecify.annotations.NullMarked;
