/**
 * Assigns instance numbers and database revisions, and keeps them stable across restarts and
 * exports.
 */
@NullMarked
package io.ferrule.bacnet.server.numbering;

import org.jspecify.annotations.NullMarked;
