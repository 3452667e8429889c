/** The servlet, its table of routes and the static files. */
@NullMarked
package io.ferrule.console.servlet;

import org.jspecify.annotations.NullMarked;
