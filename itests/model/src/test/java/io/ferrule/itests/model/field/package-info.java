/** The field devices, which speak in bytes and use none of the product's codecs. */
@NullMarked
package io.ferrule.itests.model.field;

import org.jspecify.annotations.NullMarked;
