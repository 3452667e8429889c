/**
 * The Unix-domain socket through which a command reaches a running gateway: both ends, and the
 * messages between them.
 */
@NullMarked
package io.ferrule.runtime.control;

import org.jspecify.annotations.NullMarked;
