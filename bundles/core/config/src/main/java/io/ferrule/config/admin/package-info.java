/**
 * Implements the API's {@code Administration} service, for a running gateway and for a stopped one.
 */
@NullMarked
package io.ferrule.config.admin;

import org.jspecify.annotations.NullMarked;
