/**
 * The devices and objects that a server has at one moment, the conversion of their values, and
 * their EDE export.
 */
@NullMarked
package io.ferrule.bacnet.server.layout;

import org.jspecify.annotations.NullMarked;
