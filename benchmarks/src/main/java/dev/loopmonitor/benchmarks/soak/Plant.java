package dev.loopmonitor.benchmarks.soak;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.service.planted.Case;

/**
 * A request that stalls a thread, or only looks as if it did.
 *
 * @param name its name in the tables
 * @param path where to post it
 * @param guilty picks the frames that are rightly blamed for it
 */
record Plant(String name, String path, Predicate<String> guilty) {

	private static final int MILLIS = 120;

	static final List<Plant> STALLS = Stream
		.concat(Stream
			.of(Case.SLEEP, Case.MONITOR, Case.SOCKET, Case.REGEX, Case.FUTURE, Case.LOCK, Case.FLOOD, Case.BYSTANDER)
			.map(Plant::of), Stream.of(own("scheduler", "blockScheduler")))
		.toList();

	/** Other work on the machine, and the heap's readings, add starvation and pauses. */
	static final List<Plant> INNOCENTS = Stream
		.concat(Stream.of(Case.DELAY, Case.OFFLOADED_SLEEP, Case.OFFLOADED_WORK, Case.RANDOM_UUID, Case.STOPPED)
			.map(Plant::of),
				Stream.of(new Plant("scheduler-work", "/soak/scheduler-work?millis=" + MILLIS, (frame) -> false)))
		.toList();

	/** It blocks for too short a time to be a stall, and must be a hot spot. */
	static final Plant SHORT_CALL = own("short", "blockBriefly");

	/** All whose code may be blamed. */
	static final List<Plant> FAULTS = Stream.concat(STALLS.stream(), Stream.of(SHORT_CALL)).toList();

	private static Plant of(Case planted) {
		return new Plant(planted.name().toLowerCase(Locale.ROOT), "/soak" + planted.path(MILLIS), planted::isGuilty);
	}

	private static Plant own(String name, String method) {
		return new Plant(name, "/soak/" + name + "?millis=" + MILLIS,
				(frame) -> frame.contains(SoakRoutes.class.getName() + "." + method + "("));
	}

	/** Returns its route, as the monitor writes it. */
	String route() {
		return "POST " + this.path.substring(0, this.path.indexOf('?'));
	}

	/** Tells whether a frame is a helper that the planted faults call on the loop. */
	static boolean isHelper(String frame) {
		return frame.contains(".planted.Backstage.spinUntil(") || frame.contains(".planted.Backstage.after(");
	}

}
