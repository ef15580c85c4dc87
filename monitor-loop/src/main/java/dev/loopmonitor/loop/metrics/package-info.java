/**
 * Publishes a monitor through Micrometer and Prometheus.
 */
@NullMarked
package dev.loopmonitor.loop.metrics;

import org.jspecify.annotations.NullMarked;
