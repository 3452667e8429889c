/**
 * Checks configuration and keeps the last good one running. {@code Watcher} turns files and Config
 * Admin into snapshots, {@code Planner} decides what each snapshot means, and {@code Supervisor}
 * hands the result to the kinds. {@code Desk} previews and makes changes, and exports and imports.
 * Nothing is exported, and nothing but the API is imported from Ferrule, so that updating a library
 * does not restart the ports.
 */
@NullMarked
package io.ferrule.config;

import org.jspecify.annotations.NullMarked;
