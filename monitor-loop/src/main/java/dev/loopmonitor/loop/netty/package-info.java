/**
 * Monitored loops for Netty 4.2 and Reactor Netty.
 */
@NullMarked
package dev.loopmonitor.loop.netty;

import org.jspecify.annotations.NullMarked;
