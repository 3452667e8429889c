/** The product's own components, put together without OSGi and run on virtual time. */
@NullMarked
package io.ferrule.itests.model.gateway;

import org.jspecify.annotations.NullMarked;
