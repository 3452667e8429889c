/**
 * Has each kind check its configurations, resolves conflicts between them, and decides what runs.
 * Nothing here runs a plan or writes a file.
 */
@NullMarked
package io.ferrule.config.plan;

import org.jspecify.annotations.NullMarked;
