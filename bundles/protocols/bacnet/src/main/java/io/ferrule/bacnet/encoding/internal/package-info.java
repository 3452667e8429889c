/** Not exported: the tag constants that the encoder and the decoder share. */
@NullMarked
package io.ferrule.bacnet.encoding.internal;

import org.jspecify.annotations.NullMarked;
