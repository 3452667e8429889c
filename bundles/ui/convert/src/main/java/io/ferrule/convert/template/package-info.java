/** The shipped templates and the user's own, and the Modbus map that serves one. */
@NullMarked
package io.ferrule.convert.template;

import org.jspecify.annotations.NullMarked;
