/** The state of ports, devices and servers, as JSON, health checks and Prometheus metrics. */
@NullMarked
package io.ferrule.console.status;

import org.jspecify.annotations.NullMarked;
