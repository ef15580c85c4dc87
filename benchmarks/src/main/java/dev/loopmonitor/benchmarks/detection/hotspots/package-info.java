/**
 * The part of the detection benchmark for faults under the stall threshold: how well the
 * monitor and two profilers rank and time the lines that keep the loops busy.
 */
@NullMarked
package dev.loopmonitor.benchmarks.detection.hotspots;

import org.jspecify.annotations.NullMarked;
