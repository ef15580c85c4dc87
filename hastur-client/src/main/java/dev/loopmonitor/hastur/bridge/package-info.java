/**
 * Sends Micrometer's meters and the loop monitor's reports through a Hastur client.
 */
@NullMarked
package dev.loopmonitor.hastur.bridge;

import org.jspecify.annotations.NullMarked;
