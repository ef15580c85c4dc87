/**
 * Keeps stalls and ranks culprits. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.book;

import org.jspecify.annotations.NullMarked;
