package dev.loopmonitor.loop.source;

import java.util.Locale;

/**
 * What the threads of a group are for, which decides what a stall is.
 *
 * @since 0.2.0
 */
public enum GroupKind {

	/** They poll for I/O, so any long span is a stall. */
	EVENT_LOOP("Event loop"),

	/**
	 * They run tasks and timers. Blocking is a stall as on an event loop, but computing
	 * only past the computing threshold. They have no floods and no skew.
	 */
	SCHEDULER("Scheduler thread");

	private final String title;

	GroupKind(String title) {
		this.title = title;
	}

	/** Returns what one such thread is called at the start of a sentence. */
	public String title() {
		return this.title;
	}

	/** Returns the name used in JSON, such as {@code event-loop}. */
	public String label() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

}
