/**
 * Puts Reactor's schedulers under the monitor.
 */
@NullMarked
package dev.loopmonitor.autoconfigure.reactor;

import org.jspecify.annotations.NullMarked;
