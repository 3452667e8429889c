/** The driver for CM4 toxic-gas monitors. This package has its component and configuration. */
@NullMarked
package io.ferrule.cm4;

import org.jspecify.annotations.NullMarked;
