/**
 * Live, read-only views of a monitor, for meters and test tools.
 */
@NullMarked
package dev.loopmonitor.loop.reader;

import org.jspecify.annotations.NullMarked;
