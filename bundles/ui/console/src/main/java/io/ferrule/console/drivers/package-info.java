/** The routes of the Drivers page: listing, updating and going back. */
@NullMarked
package io.ferrule.console.drivers;

import org.jspecify.annotations.NullMarked;
