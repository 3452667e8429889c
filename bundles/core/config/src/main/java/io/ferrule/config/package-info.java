/**
 * Checks configuration and keeps the last good one running. This package has the two DS components,
 * which connect the rest: {@code sync} turns files and Config Admin into snapshots, {@code plan}
 * decides what each snapshot means, and {@code run} gives the result to the kinds. {@code admin}
 * previews and applies changes, exports and imports. Nothing is exported, and nothing but the API
 * is imported from Ferrule, so that updating a library does not restart the ports.
 */
@NullMarked
package io.ferrule.config;

import org.jspecify.annotations.NullMarked;
