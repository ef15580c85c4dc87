/**
 * Reads what the JVM and the kernel know about a thread. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.jvm;

import org.jspecify.annotations.NullMarked;
