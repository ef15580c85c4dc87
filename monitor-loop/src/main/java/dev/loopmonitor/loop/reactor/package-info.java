/**
 * Watches Reactor's schedulers. It needs reactor-core 3.7 or later.
 */
@NullMarked
package dev.loopmonitor.loop.reactor;

import org.jspecify.annotations.NullMarked;
