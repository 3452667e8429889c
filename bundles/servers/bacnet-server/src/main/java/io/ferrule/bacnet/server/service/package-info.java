/** The network and application layers. All of it runs on the server's loop, and does no I/O. */
@NullMarked
package io.ferrule.bacnet.server.service;

import org.jspecify.annotations.NullMarked;
