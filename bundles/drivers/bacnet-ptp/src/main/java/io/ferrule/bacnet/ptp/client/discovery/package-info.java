/** Reads a remote device's object list and makes a table from it, on any data link. */
@NullMarked
package io.ferrule.bacnet.ptp.client.discovery;

import org.jspecify.annotations.NullMarked;
