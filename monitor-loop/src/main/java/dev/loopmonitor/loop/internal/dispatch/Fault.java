package dev.loopmonitor.loop.internal.dispatch;

/** Where the monitor can fail and carry on. */
public enum Fault {

	WATCHDOG("The watchdog failed in one round, and carries on"),

	EVIDENCE("A source of evidence failed, so some facts about stalls are unknown"),

	EVIDENCE_FILE("The evidence file could not be written"),

	LISTENER("A listener failed, and stays attached"),

	LOG("The log refused an entry");

	private final String message;

	Fault(String message) {
		this.message = message;
	}

	String message() {
		return this.message;
	}

}
