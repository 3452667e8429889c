/** MS/TP: a master node in the token ring of a leased RS-485 port. */
@NullMarked
package io.ferrule.bacnet.server.mstp;

import org.jspecify.annotations.NullMarked;
