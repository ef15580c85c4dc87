/**
 * Fails a JUnit test whose code stalls or blocks an event loop. Start at
 * {@link dev.loopmonitor.test.NoLoopStalls} and
 * {@link dev.loopmonitor.test.NoBlockingCalls}.
 */
@NullMarked
package dev.loopmonitor.test;

import org.jspecify.annotations.NullMarked;
