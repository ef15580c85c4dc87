/**
 * Faults that are too short to be stalls and come with every request, and routes that
 * keep a loop busy in library code. The Spring profile {@code frequent} adds them.
 */
@NullMarked
package dev.loopmonitor.benchmarks.service.frequent;

import org.jspecify.annotations.NullMarked;
