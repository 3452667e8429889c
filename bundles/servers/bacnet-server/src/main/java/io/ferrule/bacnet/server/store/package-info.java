/** The files that a server keeps under the home's data folder. */
@NullMarked
package io.ferrule.bacnet.server.store;

import org.jspecify.annotations.NullMarked;
