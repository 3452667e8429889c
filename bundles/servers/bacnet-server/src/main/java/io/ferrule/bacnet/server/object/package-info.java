/** The objects' properties, and what reading and writing them does. */
@NullMarked
package io.ferrule.bacnet.server.object;

import org.jspecify.annotations.NullMarked;
