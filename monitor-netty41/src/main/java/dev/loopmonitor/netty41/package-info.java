/**
 * Monitored loops for Netty 4.1.
 */
@NullMarked
package dev.loopmonitor.netty41;

import org.jspecify.annotations.NullMarked;
