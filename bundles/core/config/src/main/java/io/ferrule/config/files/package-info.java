/**
 * The files in a home's etc/ folder: finding changes, reading files once they have settled, and
 * writing several files atomically.
 */
@NullMarked
package io.ferrule.config.files;

import org.jspecify.annotations.NullMarked;
