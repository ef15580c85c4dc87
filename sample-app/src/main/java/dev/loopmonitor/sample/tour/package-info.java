/**
 * What a newcomer sees: the printed addresses, and a page that starts and stops faults.
 */
@NullMarked
package dev.loopmonitor.sample.tour;

import org.jspecify.annotations.NullMarked;
