/**
 * Runs random sequences against the real point database, drivers and servers on virtual time, and
 * has the model judge each run. See docs/evidence/model.md.
 */
@NullMarked
package io.ferrule.itests.model;

import org.jspecify.annotations.NullMarked;
