/**
 * The address, TLS and login of the Felix distribution's web server. The login protects the whole
 * web console, including Felix's own pages. Karaf has its own server and login, and does not use
 * this bundle.
 */
@NullMarked
package io.ferrule.web;

import org.jspecify.annotations.NullMarked;
