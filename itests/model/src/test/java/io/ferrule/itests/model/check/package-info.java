/**
 * The model: what a client may conclude from each answer, and what the device must then hold. It
 * follows the manual, sees only what clients and devices saw, and uses none of the product's code.
 */
@NullMarked
package io.ferrule.itests.model.check;

import org.jspecify.annotations.NullMarked;
