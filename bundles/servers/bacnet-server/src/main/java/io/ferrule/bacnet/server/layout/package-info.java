/** Which devices and objects there are: their types, names and lasting instance numbers. */
@NullMarked
package io.ferrule.bacnet.server.layout;

import org.jspecify.annotations.NullMarked;
