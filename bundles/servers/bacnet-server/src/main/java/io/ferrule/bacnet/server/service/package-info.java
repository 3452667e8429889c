/**
 * The read and write services, and the stack that joins all layers and services. The stack runs on
 * the server's loop, and does no I/O.
 */
@NullMarked
package io.ferrule.bacnet.server.service;

import org.jspecify.annotations.NullMarked;
