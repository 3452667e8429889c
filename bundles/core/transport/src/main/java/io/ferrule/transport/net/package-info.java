/** TCP connections, listening sockets and UDP sockets, all served by one selector thread. */
@NullMarked
package io.ferrule.transport.net;

import org.jspecify.annotations.NullMarked;
