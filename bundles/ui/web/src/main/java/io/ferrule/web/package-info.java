/**
 * Where the Felix distribution's web server listens, and who may use it. This guards the whole web
 * console, its stock pages too. Karaf has its own server and login, and does without this bundle.
 */
@NullMarked
package io.ferrule.web;

import org.jspecify.annotations.NullMarked;
