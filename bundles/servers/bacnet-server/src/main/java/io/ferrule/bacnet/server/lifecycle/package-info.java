/**
 * One running server: its thread and inbox, how it starts and stops, and what it hands over to the
 * next.
 */
@NullMarked
package io.ferrule.bacnet.server.lifecycle;

import org.jspecify.annotations.NullMarked;
