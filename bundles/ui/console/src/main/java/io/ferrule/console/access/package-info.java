/** Who sent a request, and which routes that user may use. */
@NullMarked
package io.ferrule.console.access;

import org.jspecify.annotations.NullMarked;
