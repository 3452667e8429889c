/** The packets of CM4 protocol versions 1 and 2: commands, replies and their encoding. */
@NullMarked
package io.ferrule.cm4.packet;

import org.jspecify.annotations.NullMarked;
