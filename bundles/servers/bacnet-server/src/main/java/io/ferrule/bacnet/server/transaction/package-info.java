/** Confirmed requests from clients, from their arrival to the last segment of the reply. */
@NullMarked
package io.ferrule.bacnet.server.transaction;

import org.jspecify.annotations.NullMarked;
