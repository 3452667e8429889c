/**
 * Which devices may answer and send, with the services for that: DeviceCommunicationControl, Who-Is
 * and Who-Has.
 */
@NullMarked
package io.ferrule.bacnet.server.device;

import org.jspecify.annotations.NullMarked;
