/**
 * Not exported: the APDU header codec, the texts of reasons and errors, and the Device object of a
 * Responder.
 */
@NullMarked
package io.ferrule.bacnet.application.internal;

import org.jspecify.annotations.NullMarked;
