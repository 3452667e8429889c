/**
 * The routes behind Add a device: templates and sheets, the live preview with its scan and
 * discovery, and server maps. None of them saves anything.
 */
@NullMarked
package io.ferrule.console.setup;

import org.jspecify.annotations.NullMarked;
