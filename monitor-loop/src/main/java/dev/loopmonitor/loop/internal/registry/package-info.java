/**
 * The table of watched groups and their loops. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.registry;

import org.jspecify.annotations.NullMarked;
