/**
 * The state of the watched loops at one moment. The records are for reading: they may
 * gain components, so their constructors and record patterns are not API.
 */
@NullMarked
package dev.loopmonitor.loop.snapshot;

import org.jspecify.annotations.NullMarked;
