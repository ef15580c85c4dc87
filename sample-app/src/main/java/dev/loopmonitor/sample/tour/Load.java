package dev.loopmonitor.sample.tour;

import java.time.Duration;
import java.util.Locale;

import org.jspecify.annotations.Nullable;

/** A request that the sample can keep sending to itself. */
enum Load {

	PRICE("Short query", "/price/1", 10, "A hot spot, but no stall: a blocking query of 3 ms."),

	BLOCK("Sleep", "/block?ms=400", 2000, "A stall with the cause waiting."),

	SOCKET("Socket read", "/socket?ms=300", 2100, "A stall with the cause io."),

	LOCK("Lock", "/lock?ms=300", 2200, "A stall with the cause lock, and the lock's owner."),

	REGEX("Regular expression", "/regex?ms=200", 2300, "A stall with the cause cpu."),

	HASH("Password hash", "/hash", 2400, "A stall with the cause cpu, in a library."),

	FLOOD("Flood of tasks", "/flood?ms=300", 2500, "A stall with the cause flood: no task is long."),

	SCHEDULER("Sleep on a scheduler", "/scheduler?ms=300", 2600, "A stall of Reactor's parallel scheduler."),

	PRICE_OFFLOADED("Offloaded query", "/price/1/offloaded", 10, null),

	HASH_OFFLOADED("Offloaded hash", "/hash/offloaded", 2400, null),

	WAIT("Non-blocking wait", "/wait?ms=1500", 2000, null);

	final String title;

	final String uri;

	final Duration period;

	/** What the dashboard then shows, or null if the request is innocent. */
	final @Nullable String finding;

	Load(String title, String uri, long periodMillis, @Nullable String finding) {
		this.title = title;
		this.uri = uri;
		this.period = Duration.ofMillis(periodMillis);
		this.finding = finding;
	}

	/** Returns its name in addresses and in {@code sample.faults}. */
	String id() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

}
