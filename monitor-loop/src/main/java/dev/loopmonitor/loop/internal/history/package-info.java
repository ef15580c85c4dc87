/**
 * A bounded record of recent histograms, from which to draw a chart.
 */
@NullMarked
package dev.loopmonitor.loop.internal.history;

import org.jspecify.annotations.NullMarked;
