/**
 * Reports of spans, and the options that shape them. The reports are for reading: they
 * may gain components, so their constructors and record patterns are not API.
 */
@NullMarked
package dev.loopmonitor.loop.report;

import org.jspecify.annotations.NullMarked;
