/**
 * The commands that check, save and restore a home's configuration. They work whether its gateway
 * runs or not.
 */
@NullMarked
package io.ferrule.runtime.configuration;

import org.jspecify.annotations.NullMarked;
