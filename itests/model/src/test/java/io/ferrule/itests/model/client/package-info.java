/** The clients of the servers, which speak in bytes and use none of the product's codecs. */
@NullMarked
package io.ferrule.itests.model.client;

import org.jspecify.annotations.NullMarked;
